package org.flowverifier.controller.rateofrise;

import java.util.List;
import java.util.Optional;
import org.flowverifier.controller.loop.Acquisition;
import org.flowverifier.controller.result.Finding;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.rateofrise.Chamber;
import org.flowverifier.metrology.rateofrise.Fill;
import org.flowverifier.metrology.rateofrise.FlowEstimator;
import org.flowverifier.metrology.rateofrise.Rest;
import org.flowverifier.metrology.rateofrise.RiseCurve;
import org.flowverifier.metrology.rateofrise.Trace;
import org.flowverifier.metrology.rateofrise.internal.FillAnalysis;
import org.flowverifier.metrology.rateofrise.internal.FillResult;
import org.flowverifier.metrology.rateofrise.internal.ShutRise;
import org.flowverifier.metrology.rateofrise.internal.Strictness;
import org.flowverifier.metrology.rateofrise.internal.Target;
import org.flowverifier.metrology.rateofrise.internal.Terms;
import org.flowverifier.metrology.rateofrise.internal.WallEvidence;
import org.flowverifier.metrology.uncertainty.Budget;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.units.Constants;

/** Follows a run on the estimator's thread. It tells the sequence when a stage has read enough, and whether to fill again. */
final class RunReview {
    private static final double SHORTEST_INTERVAL_S = 0.5;
    /** Reviews thin out as a stage goes on, which keeps their cost in proportion to its length. */
    private static final double INTERVAL_SHARE = 0.1;

    private static final double SETTLED_SHARE = 2e-5;
    /** The second leak check is not subtracted, so it may be this much coarser. For a gas that sticks it also bounds the wall's uptake. */
    private static final double RECHECK_COARSENESS = 2;
    /** A step or a trend that is this clear, in squares of standard deviations, will not turn out to be wander. */
    private static final double CERTAIN_FLAW = 64;
    /** A gas that sticks is filled to this many times its starting pressure, for the wall to bend the ramp and its slow sites to fill. */
    private static final double STICKY_PRESSURE_RATIO = 2;
    /** Room is left for the sag after such a fill, of this many times what the ramp shows. */
    private static final double EXPECTED_SAG = 2;
    /** Of the spare uncertainty. A chamber's other terms come from the rests and the valve. */
    private static final double CHAMBER_WANDER_PART = 0.7;

    private static final int MOST_FILLS = 30;

    private final KnownRig known;
    private final Advice advice;
    private final RunReadings readings;
    private final Target target;
    /** Whether the gas is polar, or has been seen to stick. */
    private boolean sticks;

    private double reviewedS;
    private double cycleBegunS = Double.NEGATIVE_INFINITY;

    RunReview(KnownRig known, Advice advice, RunReadings readings) {
        this.known = known;
        this.advice = advice;
        this.readings = readings;
        target = known.target();
        sticks = known.request.gas().isPolar();
    }

    /** Called after each reading has been added. */
    void follow(double nowS) {
        RunReadings.Part part = readings.last();
        reviewedS = Math.max(reviewedS, part.beforeS());
        if (advice.enoughS > part.beforeS() || !isDue(part, nowS)) {
            return;
        }
        reviewedS = nowS;
        try {
            advice.enoughS = isEnough(part, nowS) ? nowS : advice.enoughS;
        } catch (InputException outsideTheEquation) {
            // More readings cannot mend that. The finding will give the reason.
            advice.next = Advice.Next.FINISH;
            advice.enoughS = nowS;
        }
    }

    private boolean isDue(RunReadings.Part part, double nowS) {
        if (part.is(Stage.REVIEW)) {
            return true;
        }
        return part.trace().durationS() >= Plan.SHORTEST_LEAK_CHECK_S - SHORTEST_INTERVAL_S
                && nowS - reviewedS >= Math.max(SHORTEST_INTERVAL_S, INTERVAL_SHARE * (reviewedS - part.beforeS()))
                && (!part.is(Stage.FILL) || nowS >= advice.earliestEndS - Acquisition.CONSUMER_DELAY_S);
    }

    private boolean isEnough(RunReadings.Part part, double nowS) {
        FlowEstimator estimator = known.estimator(part.partitionOpen());
        Trace trace = part.trace();
        if (part.is(Stage.REVIEW)) {
            advice.next = next(nowS);
            sticks |= advice.next == Advice.Next.FILL_HIGHER;
            cycleBegunS = nowS;
            return true;
        } else if (trace.size() < FlowEstimator.FEWEST_POINTS) {
            return false;
        } else if (part.is(Stage.LEAK_CHECK)) {
            return readings.lastCycle().leak(estimator).orElseThrow().standardUncertainty() <= advice.noiseMolPerS;
        } else if (part.is(Stage.LEAK_RECHECK)) {
            return readings.rate(estimator, trace).standardUncertainty()
                    <= (sticks ? 1 : RECHECK_COARSENESS) * advice.noiseMolPerS;
        } else if (part.is(Stage.SETTLE)) {
            return known.rig.isChamber() && hasCooled(estimator, trace);
        }
        RunReadings cycle = readings.lastCycle();
        ShutRise leak = cycle.shutRise(estimator).orElse(new ShutRise(Estimate.of(0, 0), 0));
        if (part.is(Stage.FILL)) {
            return isFilled(estimator, cycle.pulses(Stage.FILL).get(0).fill(), leak, nowS);
        }
        // What counts is the error beside the gas that a fill brings.
        double leastMolPerM3 =
                known.rig.isChamber() && VesselTask.of(known.request).plansWindow()
                        ? Plan.USUAL_RISE_PA / (Constants.GAS_CONSTANT_J_PER_MOL_K * trace.meanWallK())
                        : 0;
        return Rest.of(estimator, trace, leak.molPerS(), nowS)
                .map(Rest::densityMolPerM3)
                .filter(density ->
                        density.standardUncertainty() < SETTLED_SHARE * Math.max(leastMolPerM3, density.value()))
                .isPresent();
    }

    /** A chamber's gas has come to the wall's temperature once the pressure's slope no longer changes. */
    private boolean hasCooled(FlowEstimator estimator, Trace trace) {
        double endS = trace.timeS(trace.size() - 1);
        double middleS = endS - trace.durationS() / 2;
        List<Trace> parts = List.of(
                trace.between(Double.NEGATIVE_INFINITY, middleS),
                trace.between(middleS, endS),
                trace.between(endS - trace.durationS() / 4, endS));
        if (parts.stream().anyMatch(part -> part.size() < FlowEstimator.FEWEST_POINTS)) {
            return false;
        }
        Estimate earlier = estimator.leak(parts.get(0));
        Estimate later = estimator.leak(parts.get(1));
        Estimate last = estimator.leak(parts.get(2));
        return Math.abs(later.value() - earlier.value()) < advice.noiseMolPerS
                || Math.abs(last.value() - later.value()) < Math.max(advice.noiseMolPerS, last.standardUncertainty());
    }

    private boolean isFilled(FlowEstimator estimator, Fill fill, ShutRise leak, double nowS) {
        boolean relaxes = known.relaxesAt(advice.expectedMolPerS);
        // The sag is not known yet. If it turns out large, the review asks for a higher fill.
        var wall = new WallEvidence(leak.desorbing(), Optional.of(Estimate.of(0, 0)), false, sticks);
        FlowEstimator using = relaxes
                ? estimator.in(new Chamber(
                        estimator.vessel().volumeM3(),
                        new RiseCurve.Fixed(Estimate.of(0, 0), fill.readings().meanWallK())))
                : known.estimatorAt(advice.expectedMolPerS, readings.isPartitionOpen());
        FillResult result = new FillAnalysis(using, Strictness.RUN, wall).of(fill, leak.molPerS(), !relaxes);
        boolean overdue = nowS >= advice.usualEndS;
        if (!result.isValid()) {
            return overdue && !(result.unsteadiness() > 0 && result.unsteadiness() < CERTAIN_FLAW);
        }
        // No fill lowers the leak's term.
        Budget seen = result.flow().orElseThrow().without(Terms.LEAK);
        Budget flow = sticks
                ? seen.plus(
                        Terms.LEAK_CHANGE,
                        EXPECTED_SAG * seen.only(Terms.ADSORPTION).standardUncertainty())
                : seen;
        double elapsedS = nowS - advice.begunS;
        if (overdue && elapsedS > target.longestS(flow, elapsedS) - Plan.BESIDE_THE_FILL_S) {
            return true;
        } else if (relaxes) {
            return result.wander().orElseThrow().ofMeanMolPerS(fill.readings().durationS()) / flow.value()
                    <= CHAMBER_WANDER_PART * target.spare(Target.floor(flow));
        }
        Trace ramp = fill.readings();
        return target.isMetDuringFill(flow, overdue)
                && (!sticks || ramp.pressurePa(ramp.size() - 1) >= STICKY_PRESSURE_RATIO * fill.startPa());
    }

    private Advice.Next next(double nowS) {
        if (!known.request.isMeasurement()
                || known.request.durationS().isPresent()
                || known.checksTube()
                || readings.cycles().size() >= MOST_FILLS) {
            return Advice.Next.FINISH;
        }
        Finding found = new RunFlow(known, readings).soFar();
        if (!found.problems().isEmpty() || found.flowMolPerS().isEmpty()) {
            return Advice.Next.FINISH;
        }
        Budget flow = found.flowMolPerS().get();
        double elapsedS = nowS - advice.begunS;
        double cycleS = nowS - Math.max(cycleBegunS, advice.begunS);
        if (target.isMet(flow) || elapsedS + cycleS > target.longestS(flow, elapsedS)) {
            return Advice.Next.FINISH;
        }
        // Another fill is worth its time only if it lowers the terms that make up most of the miss.
        double half = flow.only(Terms.ofTheRun()).standardUncertainty() / Math.sqrt(2);
        if (flow.only(Terms.random()).standardUncertainty() > half) {
            return Advice.Next.REPEAT;
        }
        // A higher fill needs the room and the time to double the pressure.
        return !known.rig.isChamber()
                        && flow.only(Terms.ADSORPTION).standardUncertainty() > half
                        && readings.lastPa() < advice.limitPa / 2
                        && elapsedS + readings.lastPa() / advice.ratePaPerS < target.longestS(flow, elapsedS)
                ? Advice.Next.FILL_HIGHER
                : Advice.Next.FINISH;
    }
}
