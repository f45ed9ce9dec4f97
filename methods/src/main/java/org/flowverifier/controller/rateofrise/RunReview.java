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
import org.flowverifier.metrology.rateofrise.internal.AdsorptionEvidence;
import org.flowverifier.metrology.rateofrise.internal.BackgroundRise;
import org.flowverifier.metrology.rateofrise.internal.FillAnalysis;
import org.flowverifier.metrology.rateofrise.internal.FillResult;
import org.flowverifier.metrology.rateofrise.internal.Strictness;
import org.flowverifier.metrology.rateofrise.internal.Target;
import org.flowverifier.metrology.rateofrise.internal.Terms;
import org.flowverifier.metrology.uncertainty.Budget;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.units.Constants;
import org.jspecify.annotations.Nullable;

/** Follows a run on the estimator's thread. It tells the sequence when a stage has enough readings, and whether to fill again. */
final class RunReview {
    /** Each review refits the stage so far, so reviews are at least this far apart. */
    private static final double SHORTEST_INTERVAL_S = 0.5;
    /** A share of the stage so far. Reviews become rarer as a stage goes on, which keeps their cost in proportion to its length. */
    private static final double INTERVAL_SHARE = 0.1;

    /** A rest ends once its density has this relative uncertainty, which is negligible in any budget. */
    private static final double SETTLED_SHARE = 2e-5;
    /** The second leak check is not subtracted, so it may be this much less precise, unless it has to bound adsorption. */
    private static final double RECHECK_COARSENESS = 2;
    /** A step or a trend of this chi-square, eight standard deviations, will not turn out to be wander. */
    private static final double CERTAIN_UNSTEADINESS = 64;
    /** An adsorbing gas is filled to this many times its starting pressure, so that the ramp shows the wall's uptake. */
    private static final double ADSORBING_PRESSURE_RATIO = 2;
    /** The pressure sags after such a fill. The budget reserves this many times the ramp's adsorption term for it. */
    private static final double EXPECTED_SAG = 2;
    /** The share of the spare uncertainty that a chamber's wander may use. The remainder is for the rests and the valve. */
    private static final double CHAMBER_WANDER_SHARE = 0.7;
    /** Further fills would lower the random terms only slowly. */
    private static final int MOST_FILLS = 30;

    private final RunSetup setup;
    private final EstimatorLink link;
    private final RunReadings readings;
    private final Target target;
    /** Whether the gas is polar, or has been seen to adsorb. */
    private boolean adsorbs;

    private @Nullable RunFlow runFlow;
    private double reviewedS;
    private double cycleStartS = Double.NEGATIVE_INFINITY;

    RunReview(RunSetup setup, EstimatorLink link, RunReadings readings) {
        this.setup = setup;
        this.link = link;
        this.readings = readings;
        target = setup.target();
        adsorbs = setup.request.gas().isPolar();
    }

    /** Called after each reading has been added. */
    void follow(double nowS) {
        RunReadings.Segment segment = readings.last();
        reviewedS = Math.max(reviewedS, segment.beforeS());
        if (link.enough.wasFoundAfter(segment.beforeS()) || !isDue(segment, nowS)) {
            return;
        }
        reviewedS = nowS;
        try {
            if (hasEnough(segment, nowS)) {
                link.enough.foundAt(nowS);
            }
        } catch (InputException outOfRange) {
            // The readings are outside the equation of state, and more will not help. The result will give the reason.
            link.next = EstimatorLink.Next.FINISH;
            link.enough.foundAt(nowS);
        }
    }

    private boolean isDue(RunReadings.Segment segment, double nowS) {
        if (segment.is(Stage.REVIEW)) {
            return true;
        }
        return segment.trace().durationS() >= FillPlan.SHORTEST_LEAK_CHECK_S - SHORTEST_INTERVAL_S
                && nowS - reviewedS >= Math.max(SHORTEST_INTERVAL_S, INTERVAL_SHARE * (reviewedS - segment.beforeS()))
                && (!segment.is(Stage.FILL) || nowS >= link.earliestEndS - Acquisition.CONSUMER_DELAY_S);
    }

    private boolean hasEnough(RunReadings.Segment segment, double nowS) {
        FlowEstimator estimator = setup.estimator(segment.partitionOpen());
        Trace trace = segment.trace();
        if (segment.is(Stage.REVIEW)) {
            link.next = next(nowS);
            adsorbs |= link.next == EstimatorLink.Next.FILL_HIGHER;
            cycleStartS = nowS;
            return true;
        } else if (trace.size() < FlowEstimator.FEWEST_POINTS) {
            return false;
        } else if (segment.is(Stage.LEAK_CHECK)) {
            return readings.lastCycle().leak(estimator).orElseThrow().standardUncertainty() <= link.allowedNoiseMolPerS;
        } else if (segment.is(Stage.LEAK_RECHECK)) {
            return readings.rate(estimator, trace).standardUncertainty()
                    <= (adsorbs ? 1 : RECHECK_COARSENESS) * link.allowedNoiseMolPerS;
        } else if (segment.is(Stage.SETTLE)) {
            return setup.rig.isChamber() && hasCooled(estimator, trace);
        }
        RunReadings cycle = readings.lastCycle();
        BackgroundRise leak = cycle.backgroundRise(estimator).orElse(new BackgroundRise(Estimate.of(0, 0), 0));
        if (segment.is(Stage.FILL)) {
            return isFilled(estimator, cycle.pulses(Stage.FILL).get(0).fill(), leak, nowS);
        }
        // A chamber's rest need only be precise compared with the gas that a fill adds.
        double leastMolPerM3 = setup.rig.isChamber() && setup.task.plansWindow()
                ? FillPlan.USUAL_RISE_PA / (Constants.GAS_CONSTANT_J_PER_MOL_K * trace.meanWallK())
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
        return Math.abs(later.value() - earlier.value()) < link.allowedNoiseMolPerS
                || Math.abs(last.value() - later.value())
                        < Math.max(link.allowedNoiseMolPerS, last.standardUncertainty());
    }

    private boolean isFilled(FlowEstimator estimator, Fill fill, BackgroundRise leak, double nowS) {
        boolean relaxes = setup.relaxesAt(link.expectedMolPerS);
        // The sag is not known yet. If it turns out large, the review asks for a higher fill.
        var wall = new AdsorptionEvidence(leak.desorbing(), Optional.of(Estimate.of(0, 0)), false, adsorbs);
        FlowEstimator using = relaxes
                ? estimator.in(new Chamber(
                        estimator.vessel().volumeM3(),
                        new RiseCurve.Fixed(Estimate.of(0, 0), fill.readings().meanWallK())))
                : setup.estimatorAt(link.expectedMolPerS, readings.isPartitionOpen());
        FillResult result = new FillAnalysis(using, Strictness.RUN, wall).of(fill, leak.molPerS(), !relaxes);
        boolean overdue = nowS >= link.usualEndS;
        if (!result.isValid()) {
            return overdue && !(result.unsteadiness() > 0 && result.unsteadiness() < CERTAIN_UNSTEADINESS);
        }
        // A longer fill would not lower the leak's term.
        Budget seen = result.flow().orElseThrow().without(Terms.LEAK);
        Budget flow = adsorbs
                ? seen.plus(
                        Terms.LEAK_CHANGE,
                        EXPECTED_SAG * seen.only(Terms.ADSORPTION).standardUncertainty())
                : seen;
        double elapsedS = nowS - link.startS;
        if (overdue && elapsedS > target.longestS(flow, elapsedS) - FillPlan.OVERHEAD_S) {
            return true;
        } else if (relaxes) {
            return result.wander().orElseThrow().ofMeanMolPerS(fill.readings().durationS()) / flow.value()
                    <= CHAMBER_WANDER_SHARE * target.spare(Target.floor(flow));
        }
        Trace ramp = fill.readings();
        return target.isMetDuringFill(flow, overdue)
                && (!adsorbs || ramp.pressurePa(ramp.size() - 1) >= ADSORBING_PRESSURE_RATIO * fill.startPa());
    }

    private EstimatorLink.Next next(double nowS) {
        if (!setup.request.isMeasurement()
                || setup.request.durationS().isPresent()
                || setup.checksTube()
                || readings.cycles().size() >= MOST_FILLS) {
            return EstimatorLink.Next.FINISH;
        }
        if (runFlow == null) {
            runFlow = new RunFlow(setup, readings, setup.estimator(readings.isPartitionOpen()));
        }
        Finding found = runFlow.soFar();
        if (!found.problems().isEmpty() || found.flowMolPerS().isEmpty()) {
            return EstimatorLink.Next.FINISH;
        }
        Budget flow = found.flowMolPerS().get();
        double elapsedS = nowS - link.startS;
        double cycleS = nowS - Math.max(cycleStartS, link.startS);
        if (target.isMet(flow) || elapsedS + cycleS > target.longestS(flow, elapsedS)) {
            return EstimatorLink.Next.FINISH;
        }
        // Another fill is worthwhile only if it lowers terms that make up over dominantMolPerS of the variance that
        // depends on the run.
        double dominantMolPerS = flow.only(Terms.ofTheRun()).standardUncertainty() / Math.sqrt(2);
        if (flow.only(Terms.random()).standardUncertainty() > dominantMolPerS) {
            return EstimatorLink.Next.REPEAT;
        }
        // A higher fill needs the room and the time to double the pressure.
        return !setup.rig.isChamber()
                        && flow.only(Terms.ADSORPTION).standardUncertainty() > dominantMolPerS
                        && readings.lastPa() < link.limitPa / 2
                        && elapsedS + readings.lastPa() / link.ratePaPerS < target.longestS(flow, elapsedS)
                ? EstimatorLink.Next.FILL_HIGHER
                : EstimatorLink.Next.FINISH;
    }
}
