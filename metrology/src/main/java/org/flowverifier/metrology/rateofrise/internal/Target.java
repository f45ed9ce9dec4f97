package org.flowverifier.metrology.rateofrise.internal;

import java.util.Optional;
import java.util.stream.DoubleStream;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.gas.GasState;
import org.flowverifier.metrology.rateofrise.FlowEstimator;
import org.flowverifier.metrology.rateofrise.Instruments;
import org.flowverifier.metrology.uncertainty.Budget;

/**
 * The target expanded uncertainty of a run. All figures are fractions of the flow. The "floor" is the expanded
 * uncertainty of the rig's own terms, which no run can reduce.
 *
 * @param asked the target that the user requested; absent for the default
 */
public record Target(Optional<Double> asked) {
    /** The default target, which is the best uncertainty that the tube paper claims for its standard. */
    private static final double USUAL = 6e-4;
    /** If the floor is near or above the target, the run aims at this multiple of the floor. */
    private static final double OVER_FLOOR = 1.1;
    /** Leaves a margin for the terms that the checks after the fill will add. */
    private static final double MARGIN = 0.97;
    /**
     * The fraction of the spare uncertainty that is allotted to noise. The time needed grows only as this fraction to
     * the power -2/3, so a small one costs little, and leaves room for wander that has not been measured yet. A user
     * who requests a target is assumed to want it as soon as possible.
     */
    private static final double USUAL_NOISE_PART = 1.0 / 6;

    private static final double ASKED_NOISE_PART = 1.0 / 2;
    /** The longest time for which a run is extended to meet the default target, and a requested one. */
    private static final double USUAL_LONGEST_S = 150;

    private static final double ASKED_LONGEST_S = 3600;

    /** Estimates the floor from the main terms, before a fit is available. */
    public static double floor(FlowEstimator estimator, GasState state, double flowMolPerS) {
        Instruments instruments = estimator.instruments();
        double kelvins = estimator.heating(state, flowMolPerS).uncertaintiesK(instruments).values().stream()
                .sorted()
                .reduce(instruments.thermometerK(), Math::hypot);
        return 2
                * DoubleStream.of(
                                estimator.vessel().volumeM3().relativeUncertainty(),
                                instruments.gaugeRelative(),
                                instruments.clockRelative(),
                                kelvins / state.temperatureK())
                        .reduce(0, Math::hypot);
    }

    public static double floor(Budget flow) {
        return 2 * flow.without(Terms.ofTheRun()).standardUncertainty() / flow.value();
    }

    /** The spare uncertainty: the combined standard uncertainty that the run's own terms may have. */
    public double spare(double floor) {
        return Math.sqrt(Math.pow(aim(floor), 2) - floor * floor) / 2;
    }

    /** The standard uncertainty that the gauge's noise may contribute to the leak, and to the fit. */
    public double noise(double floor) {
        return spare(floor) * (asked.isPresent() ? ASKED_NOISE_PART : USUAL_NOISE_PART);
    }

    /** Whether a fill may end. An overdue fill is not extended merely to reduce its noise. */
    public boolean isMetDuringFill(Budget flow, boolean overdue) {
        double floor = floor(flow);
        return flow.relativeExpandedUncertainty() <= Math.max(MARGIN * aim(floor), (aim(floor) + floor) / 2)
                && (asked.isPresent()
                        || overdue
                        || flow.only(Terms.FIT).standardUncertainty() <= noise(floor) * flow.value());
    }

    /** Whether the run has met the target, or has come as close to the floor as it needs to. */
    public boolean isMet(Budget flow) {
        return flow.relativeExpandedUncertainty() <= aim(floor(flow));
    }

    /**
     * How long the run may continue in order to meet the target. If even the longest run would miss it, only the
     * default time is allowed.
     */
    public double longestS(Budget flow, double elapsedS) {
        double floor = floor(flow);
        // Wander, the slowest term to average out, has a variance that falls as 1/T.
        double neededS =
                elapsedS * Math.pow(flow.only(Terms.random()).standardUncertainty() / flow.value() / spare(floor), 2);
        return neededS > 2 * ASKED_LONGEST_S ? USUAL_LONGEST_S : longestS(floor);
    }

    public double longestS(double floor) {
        return isReachable(floor) ? ASKED_LONGEST_S : USUAL_LONGEST_S;
    }

    /** The target, as reported in the result. */
    public double expanded(Budget flow) {
        return asked.orElseGet(() -> aim(floor(flow)));
    }

    /** If the run missed its target, returns a message that names the term responsible. */
    public Optional<String> miss(Budget flow) {
        double target = expanded(flow);
        if (flow.relativeExpandedUncertainty() <= target) {
            return Optional.empty();
        }
        double floor = floor(flow);
        Budget responsible = floor >= target ? flow.without(Terms.ofTheRun()) : flow.only(Terms.ofTheRun());
        Budget.Term largest = responsible.terms().get(0);
        String term = Words.format(
                "%s, at %s %% (standard)",
                Words.quote(largest.source()), Words.digits(100 * largest.standardUncertainty() / flow.value(), 2));
        return Optional.of("The target uncertainty of " + Words.digits(100 * target, 3) + " % "
                + (floor >= target
                        ? "is below the " + Words.digits(100 * floor, 3)
                                + " % that this rig can reach at best. Its largest term is " + term + "."
                        : "was not reached within the limits of time and pressure. The term that prevents it is " + term
                                + "."));
    }

    private boolean isReachable(double floor) {
        return asked.filter(target -> target > floor).isPresent();
    }

    private double aim(double floor) {
        return isReachable(floor) ? asked.orElseThrow() : Math.max(asked.orElse(USUAL), OVER_FLOOR * floor);
    }
}
