package org.flowverifier.metrology.rateofrise.internal;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.gas.Gas;
import org.flowverifier.metrology.gas.GasState;
import org.flowverifier.metrology.rateofrise.Fill;
import org.flowverifier.metrology.rateofrise.FlowEstimate;
import org.flowverifier.metrology.rateofrise.FlowEstimator;
import org.flowverifier.metrology.rateofrise.Trace;
import org.flowverifier.metrology.rateofrise.TubeModel;
import org.flowverifier.metrology.rateofrise.Vessel;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.uncertainty.LineFit;
import org.flowverifier.metrology.units.Constants;

/** Chooses the span of a fill that is fitted. It depends on the readings alone, so that a recording gives the flow that its run did. */
public record FillAnalysis(FlowEstimator estimator, Strictness strictness, WallEvidence wall) {
    /** An MFC or its line may settle later than the gas does. These shares of the span may go to that. */
    private static final List<Double> LATE_STARTS = List.of(1.0 / 32, 1.0 / 16, 1.0 / 8, 1.0 / 4);
    /** And these to the low pressures, where the viscous drop and the wall matter most. */
    private static final List<Double> STARTS = List.of(0.0, 1.0 / 16, 1.0 / 4, 1.0 / 2);
    /** About the expanded uncertainty of the best rig. */
    private static final double HARMLESS_BEND = 4e-4;
    /** Another start is tried while the terms that it may lower have this share of the uncertainty, and taken if it lowers that to this share. */
    private static final double WORTH_TRYING_SHARE = 0.25;

    private static final double WORTH_TAKING_SHARE = 0.98;

    public FillAnalysis in(Vessel other) {
        return new FillAnalysis(estimator.in(other), strictness, wall);
    }

    /** Over the span with the least uncertainty. */
    public FillResult of(Fill fill, Estimate leakMolPerS) {
        return of(fill, leakMolPerS, !fill.chosen());
    }

    /** The start is raised above the low pressures only if that is allowed. */
    public FillResult of(Fill fill, Estimate leakMolPerS, boolean mayStartHigher) {
        Trace readings = fill.readings();
        if (readings.size() < FlowEstimator.FEWEST_POINTS) {
            return SpanFit.tooShort(strictness);
        }
        Gas gas = estimator.gas();
        Trace rough = readings.condensed(4 * SpanFit.MOST_POINTS);
        GasState start = gas.at(Math.max(0, fill.startPa()), rough.wallsK()[0]);
        Estimate ratePaPerS =
                LineFit.correlated(rough.timesS(), rough.pressuresPa()).slope();
        double roughFlow =
                ratePaPerS.value() * estimator.filledM3() / (Constants.GAS_CONSTANT_J_PER_MOL_K * start.temperatureK());
        if (!(ratePaPerS.value() > 4 * ratePaPerS.standardUncertainty())) {
            return FillResult.none(
                    strictness == Strictness.LOG
                            ? FlowEstimate.none(Causes.ofNoFill(readings))
                            : FlowEstimator.noRise());
        } else if (estimator.heating(start, roughFlow) instanceof TubeModel tube
                && tube.objection().isPresent()) {
            return FillResult.none(FlowEstimate.none(tube.objection().get()));
        }
        double unchokingPa = estimator.fittings().unchokingPa(gas, start.temperatureK(), roughFlow);
        double lastS = readings.timeS(readings.size() - 1);
        double toS = IntStream.range(0, rough.size())
                .filter(i -> rough.pressurePa(i) > unchokingPa)
                .mapToDouble(rough::timeS)
                .findFirst()
                .orElse(lastS);
        double fromS = fill.chosen()
                ? readings.timeS(0)
                : Math.max(readings.timeS(0), fill.startS() + estimator.settlingTimeS(start, roughFlow));
        var begun = new SpanFit.Start(fill.startS(), start, roughFlow);
        ViscousDrop drop = ViscousDrop.of(estimator.vessel(), gas, start.temperatureK());
        double fromPa = rough.pressurePa(0) + ratePaPerS.value() * (fromS - rough.timeS(0));
        var spans = new Spans(
                toS - fromS,
                share -> drop.unknownBend(fromPa + share * ratePaPerS.value() * (toS - fromS), ratePaPerS.value()),
                (share, judge) -> SpanFit.of(
                        new FillAnalysis(estimator, judge, wall),
                        readings.between(fromS + share * (toS - fromS), toS),
                        begun,
                        leakMolPerS));
        // A log that is as steady as a run, if only after a late start, gets that narrower interval.
        FillResult best = spans.best(Strictness.RUN, !fill.chosen(), mayStartHigher);
        if (!best.isValid() && strictness != Strictness.RUN) {
            best = spans.best(strictness, !fill.chosen(), mayStartHigher);
        }
        return toS < lastS
                ? best.withWarning("The nozzle unchokes at " + Words.digits(unchokingPa, 3)
                        + " Pa at this flow, so the rest of the fill was left out.")
                : best;
    }

    /**
     * The fits that leave out a share of the whole span at its start.
     *
     * @param unknownBend by the share that is left out, how far the viscous drop may bend the rest
     */
    private record Spans(
            double wholeS, DoubleUnaryOperator unknownBend, BiFunction<Double, Strictness, FillResult> leavingOut) {
        FillResult best(Strictness judge, boolean mayStartLate, boolean mayStartHigher) {
            // Steadiness is judged from where the viscous drop can no longer hide a flaw, or feign one.
            double judged = !mayStartHigher
                    ? 0
                    : STARTS.stream()
                            .filter(share ->
                                    unknownBend.applyAsDouble(share) < Math.max(HARMLESS_BEND, judge.departureShare))
                            .findFirst()
                            .orElse(STARTS.get(STARTS.size() - 1));
            FillResult first = leavingOut.apply(judged, judge);
            if (first.unsteadiness() == 0) {
                return mayStartHigher ? narrowest(first, judged, 0, judge) : first;
            }
            for (double share : mayStartLate ? LATE_STARTS : List.<Double>of()) {
                FillResult later = share > judged ? leavingOut.apply(share, judge) : first;
                if (later.isValid()) {
                    return (mayStartHigher ? narrowest(later, share, share, judge) : later)
                            .withWarning("The flow settled late, so " + Words.digits(share * wholeS, 2)
                                    + " s more were left out at the start.");
                }
            }
            return first;
        }

        private FillResult narrowest(FillResult first, double firstShare, double leastShare, Strictness judge) {
            FillResult best = first;
            for (double share : STARTS) {
                String[] lowered = share > firstShare ? Terms.lowPressure() : Terms.ofTheRun();
                boolean worthTrying = best.flow()
                        .map(flow -> flow.only(lowered).standardUncertainty()
                                > WORTH_TRYING_SHARE * flow.standardUncertainty())
                        .orElse(share < firstShare);
                if (share != firstShare && share >= leastShare && worthTrying) {
                    FillResult other = leavingOut.apply(share, judge);
                    if (other.isValid() && other.expandedShare() < WORTH_TAKING_SHARE * best.expandedShare()) {
                        best = other;
                    }
                }
            }
            return best;
        }
    }
}
