package org.flowverifier.metrology.rateofrise.internal;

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

/**
 * Estimates the flow in one fill. The fitted span depends only on the readings, so a recording gives the same flow as
 * the run that made it.
 */
public record FillAnalysis(FlowEstimator estimator, Strictness strictness, AdsorptionEvidence wall) {
    public FillAnalysis in(Vessel other) {
        return new FillAnalysis(estimator.in(other), strictness, wall);
    }

    /** Fits the span that gives the smallest uncertainty. */
    public FillResult of(Fill fill, Estimate leakMolPerS) {
        return of(fill, leakMolPerS, !fill.chosen());
    }

    /** The fit may skip the low pressures at the start only if {@code mayStartHigher} is true. */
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
                            ? FlowEstimate.none(Diagnosis.ofNoFill(readings))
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
        ViscousDrop drop = ViscousDrop.of(estimator.vessel(), gas, start.temperatureK());
        double fromPa = rough.pressurePa(0) + ratePaPerS.value() * (fromS - rough.timeS(0));
        double risePa = ratePaPerS.value() * (toS - fromS);
        var spans = new SpanChoice(
                toS - fromS,
                share -> drop.unknownBend(fromPa + share * risePa, ratePaPerS.value()),
                (share, limits, uptake) -> SpanFit.of(
                        new FillAnalysis(estimator, limits, wall),
                        readings.between(fromS + share * (toS - fromS), toS),
                        new SpanFit.Start(
                                fill.startS(),
                                start,
                                roughFlow,
                                fill.chosen() ? fromPa : Math.min(fromPa, fill.startPa()),
                                uptake),
                        leakMolPerS));
        // The strict limits are tried first, so that a log that meets them, even after a late start, gets the narrower
        // interval.
        FillResult best = spans.best(Strictness.RUN, !fill.chosen(), mayStartHigher);
        if (!best.isValid() && strictness != Strictness.RUN) {
            best = spans.best(strictness, !fill.chosen(), mayStartHigher);
        }
        return toS < lastS
                ? best.withWarning("The nozzle unchokes at " + Words.digits(unchokingPa, 3)
                        + " Pa at this flow, so the rest of the fill was left out.")
                : best;
    }
}
