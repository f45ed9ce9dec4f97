package org.flowverifier.metrology.rateofrise.internal;

import java.util.Optional;
import java.util.stream.DoubleStream;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.gas.GasState;
import org.flowverifier.metrology.rateofrise.FlowEstimator;
import org.flowverifier.metrology.rateofrise.Instruments;
import org.flowverifier.metrology.uncertainty.Budget;

/**
 * The expanded uncertainty that a run aims at. All figures are shares of the flow. The floor is the expanded uncertainty of the
 * rig's own terms, which no run lowers.
 *
 * @param asked absent if the user left it to the box
 */
public record Target(Optional<Double> asked) {
    /** The best that the tube paper's standard claims. */
    private static final double USUAL = 6e-4;
    /** Where the floor is near or above the target, the run comes this close to the floor. */
    private static final double OVER_FLOOR = 1.1;
    /** Leaves room for what the checks after the fill add. */
    private static final double MARGIN = 0.97;
    /**
     * The part of the spare uncertainty that noise may take. Time grows only as its power -2/3, so a small part costs little, and
     * leaves room for a wander that is not yet known. A user who names a target wants it soonest.
     */
    private static final double USUAL_NOISE_PART = 1.0 / 6;

    private static final double ASKED_NOISE_PART = 1.0 / 2;
    /** A run takes no longer for the sake of its target. */
    private static final double USUAL_LONGEST_S = 150;

    private static final double ASKED_LONGEST_S = 3600;

    /** Before there is a fit, from the main terms. */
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

    /** The standard uncertainty that the run's own terms may add up to. */
    public double spare(double floor) {
        return Math.sqrt(Math.pow(aim(floor), 2) - floor * floor) / 2;
    }

    /** The standard uncertainty that the gauge's noise may give to the leak, and to the fit. */
    public double noise(double floor) {
        return spare(floor) * (asked.isPresent() ? ASKED_NOISE_PART : USUAL_NOISE_PART);
    }

    /** Whether a fill may end. One that is overdue is no longer kept going for the sake of its noise. */
    public boolean isMetDuringFill(Budget flow, boolean overdue) {
        double floor = floor(flow);
        return flow.relativeExpandedUncertainty() <= Math.max(MARGIN * aim(floor), (aim(floor) + floor) / 2)
                && (asked.isPresent()
                        || overdue
                        || flow.only(Terms.FIT).standardUncertainty() <= noise(floor) * flow.value());
    }

    /** Whether the run has done what can be done. */
    public boolean isMet(Budget flow) {
        return flow.relativeExpandedUncertainty() <= aim(floor(flow));
    }

    /** How long the run may go on for the target's sake. One that even the longest run would miss gets no more than the usual time. */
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

    /** What is reported as the target. */
    public double expanded(Budget flow) {
        return asked.orElseGet(() -> aim(floor(flow)));
    }

    /** Says which term kept the run from its target, if it missed. */
    public Optional<String> miss(Budget flow) {
        double target = expanded(flow);
        if (flow.relativeExpandedUncertainty() <= target) {
            return Optional.empty();
        }
        double floor = floor(flow);
        Budget blamed = floor >= target ? flow.without(Terms.ofTheRun()) : flow.only(Terms.ofTheRun());
        Budget.Term largest = blamed.terms().get(0);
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
