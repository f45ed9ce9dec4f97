package org.flowverifier.metrology.acoustic;

import java.util.Collections;
import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.math3.util.MathArrays;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.acoustic.internal.AcousticTerms;
import org.flowverifier.metrology.acoustic.internal.ModeRun;
import org.flowverifier.metrology.acoustic.internal.SettledPlan;
import org.flowverifier.metrology.acoustic.internal.SettledRun;
import org.flowverifier.metrology.series.Columns;
import org.flowverifier.metrology.uncertainty.Budget;
import org.flowverifier.metrology.uncertainty.Estimate;

/**
 * Plans a settled measurement as it goes. The rig's constants set a floor under the uncertainty. What the target leaves above
 * that floor is the spare, which the two rests and the flow share.
 */
final class SettledPlanner implements SettledPlan {
    /** Without a target, or with one that the rig cannot reach, the run aims at this multiple of the floor. */
    private static final double OVER_FLOOR = 1.04;

    /** The first rest cannot know how much gas will leave, and assumes this share of the contents. */
    private static final double USUAL_FALL = 0.05;

    /** A larger fall would cost much gas, and cool the tank far from the conditions of its calibration. */
    private static final double LARGEST_FALL = 0.3;

    /** The term for the flow's start and stop is known only afterwards, so the flow is planned for this much. */
    private static final double USUAL_TRANSIENT_S = 0.003;

    /** Of the spare, for the first rest's drift. */
    private static final double BEFORE_PART = 0.5;

    /** Of the spare, for all that is known when the flow ends. The last rest gets the remainder. */
    private static final double FLOW_PART = 0.7;

    /** Of the spare. Once the last rest's drift is below this, more waiting gains nothing. */
    private static final double NEGLIGIBLE_PART = 0.25;

    /** Before this time, a drift that seems to have ended or to be constant may be a passing fluctuation. */
    private static final double CONFIRMED_S = 90;

    /** The longest flow and the longest rest, unless the user asked for a target. */
    private static final double USUAL_LONGEST_FLOW_S = 300;

    private static final double USUAL_LONGEST_REST_S = 600;

    private static final String[] RUN_TERMS = {
        AcousticTerms.FIT,
        AcousticTerms.LEAK,
        AcousticTerms.MODE_DISAGREEMENT,
        AcousticTerms.SETTLING,
        AcousticTerms.TIMING,
        AcousticTerms.START_AND_STOP
    };

    private final OutflowEstimator rig;
    private final Optional<Double> target;

    SettledPlanner(OutflowEstimator rig, Optional<Double> target) {
        this.rig = rig;
        this.target = target;
    }

    @Override
    public boolean hasRestedBefore(SettledRun soFar) {
        return Rest.of(rig.resonator(), soFar, BlowDown::before)
                .filter(rest -> unsettledMol(rest)
                                <= BEFORE_PART
                                        * spare(soFar, rest)
                                        * USUAL_FALL
                                        * rest.contents.get(0).meanMol()
                        || cannotImprove(rest, rig.leakMolPerS().value()))
                .isPresent();
    }

    @Override
    public boolean hasFlowedEnough(SettledRun soFar) {
        Columns pressuresPa = soFar.pressuresPa();
        double nowS = pressuresPa.timeS(pressuresPa.size() - 1);
        double elapsedS = nowS - soFar.openedS();
        Optional<Rest> rest = Rest.of(rig.resonator(), soFar, BlowDown::before);
        if (rest.isEmpty() || (target.isEmpty() && elapsedS >= USUAL_LONGEST_FLOW_S)) {
            return true;
        }
        Rest before = rest.get();
        double fallPa = before.state().pressurePa() - pressuresPa.get(1, pressuresPa.size() - 1);
        // The pressure falls by more than the amount does, by at most the ratio of the heat capacities.
        double fall = fallPa
                / before.state().pressurePa()
                * before.state().cvJPerMolK()
                / before.state().cpJPerMolK();
        double timingS = Math.hypot(
                USUAL_TRANSIENT_S, FlowTiming.expectedNoiseS(soFar, nowS).orElse(Double.POSITIVE_INFINITY));
        double known = MathArrays.safeNorm(new double[] {
            timingS / elapsedS,
            unsettledMol(before) / (fall * before.contents.get(0).meanMol()),
            Math.sqrt(2) * rig.budget().gaugePa() / fallPa
        });
        return fall >= LARGEST_FALL || (fall > 0 && known <= FLOW_PART * spare(soFar, before));
    }

    @Override
    public boolean hasRestedAfter(SettledRun soFar) {
        return AmountBalance.of(rig, soFar)
                .filter(balance -> hasSettled(soFar, balance))
                .isPresent();
    }

    @Override
    public Optional<String> shortfall(Budget flow) {
        double floor = 2 * flow.without(RUN_TERMS).standardUncertainty() / flow.value();
        Budget.Term largest = Collections.max(
                (target.orElse(0.0) > floor ? flow.only(RUN_TERMS) : flow).terms(),
                Comparator.comparingDouble(Budget.Term::standardUncertainty));
        return target.filter(asked -> flow.relativeExpandedUncertainty() > asked)
                .map(asked -> Words.format(
                        "The run missed its target uncertainty of %s %%. This rig's constants allow %s %% at best, and the term to reduce is \"%s\".",
                        Words.digits(100 * asked, 3), Words.digits(100 * floor, 3), largest.source()));
    }

    private boolean hasSettled(SettledRun soFar, AmountBalance balance) {
        Optional<FlowTiming> timing = FlowTiming.of(soFar);
        if (timing.isEmpty() || balance.meanPassedMol() <= 0) {
            return balance.after.durationS >= CONFIRMED_S;
        }
        Budget flow = balance.flow(timing.get());
        double spare = spare(soFar, balance.before);
        double drift = balance.unsettledMol(balance.after) / balance.meanPassedMol();
        double unsettled = Math.hypot(drift, balance.disagreementMol() / balance.meanPassedMol());
        // If the flow has used up the spare, the target is missed whatever the rest does, but the modes must still
        // agree.
        return (flow.relativeExpandedUncertainty() <= aim(floor(soFar, balance.before)) && unsettled <= spare)
                || unsettled <= 2 * NEGLIGIBLE_PART * spare
                || (balance.after.durationS >= CONFIRMED_S && drift <= NEGLIGIBLE_PART * spare)
                || cannotImprove(balance.after, rig.leakMolPerS().value());
    }

    /** A drift that does not decay is a leak, which no wait removes. */
    private boolean cannotImprove(Rest rest, double leakMolPerS) {
        return (target.isEmpty() && rest.durationS >= USUAL_LONGEST_REST_S)
                || (rest.durationS >= CONFIRMED_S
                        && rest.decayS(leakMolPerS).orElse(0.0)
                                > rig.resonator().tank().slowestRelaxationS());
    }

    private double unsettledMol(Rest rest) {
        return rest.unsettledMol(
                rig.leakMolPerS().value(), rig.resonator().tank().slowestRelaxationS());
    }

    /** The relative standard uncertainty that the run's own terms may have together. */
    private double spare(SettledRun run, Rest before) {
        double floor = floor(run, before);
        return Math.sqrt(Math.pow(aim(floor), 2) - floor * floor) / 2;
    }

    private double aim(double floor) {
        return target.filter(asked -> asked > floor)
                .map(asked -> Math.max(asked, 1.01 * floor))
                .orElse(OVER_FLOOR * floor);
    }

    /** The expanded uncertainty of a run whose own terms are all zero. */
    private double floor(SettledRun run, Rest before) {
        Mode best = Collections.min(
                run.modes().stream().map(ModeRun::mode).toList(),
                Comparator.comparingDouble(mode -> mode.wavenumberPerM().relativeUncertainty()));
        Budget constants = rig.budget()
                .of(
                        new Resonator(rig.resonator().gas(), rig.resonator().tank(), best),
                        before.state(),
                        Double.POSITIVE_INFINITY,
                        Estimate.of(1, 0),
                        Map.of());
        return 2
                * (before.contents.size() > 1 ? constants.without(AcousticTerms.TEMPERATURE_GRADIENTS) : constants)
                        .standardUncertainty();
    }
}
