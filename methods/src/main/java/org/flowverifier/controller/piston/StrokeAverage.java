package org.flowverifier.controller.piston;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.flowverifier.controller.result.Finding;
import org.flowverifier.controller.result.internal.DetailsRecords;
import org.flowverifier.metrology.piston.Piston;
import org.flowverifier.metrology.piston.PistonEstimator;
import org.flowverifier.metrology.piston.Stroke;
import org.flowverifier.metrology.piston.internal.PistonTerms;
import org.flowverifier.metrology.uncertainty.Budget;
import org.flowverifier.metrology.uncertainty.Estimate;

/** Averages the flow over a run's strokes. As in the paper, a rejected stroke is left out, but more than half must be accepted. */
final class StrokeAverage {
    private StrokeAverage() {}

    static Finding of(PistonEstimator estimator, List<PistonEstimator.Judged> all) {
        List<Stroke> accepted = all.stream()
                .filter(judged -> judged.problems().isEmpty())
                .flatMap(judged -> judged.stroke().stream())
                .toList();
        List<String> rejections = IntStream.range(0, all.size())
                .boxed()
                .flatMap(i -> all.get(i).problems().stream()
                        .map(problem -> all.size() == 1 ? problem : "Stroke " + (i + 1) + " is rejected. " + problem))
                .toList();
        boolean valid = 2 * accepted.size() > all.size();
        List<Stroke> strokes = valid
                ? accepted
                : all.stream().flatMap(judged -> judged.stroke().stream()).toList();
        if (strokes.isEmpty()) {
            return new Finding(Optional.empty(), rejections, List.of(), Map.of());
        }
        Budget flow = estimator.flow(strokes);
        Function<ToDoubleFunction<Stroke>, Double> mean =
                figure -> strokes.stream().mapToDouble(figure).average().orElseThrow();
        double m3PerMol = 1 / mean.apply(stroke -> 1 / stroke.m3PerMol());
        Piston piston = estimator.piston();
        double outgassingMolPerS = estimator.outgassingMolPerS().value();
        // The errors of the gauge and the thermometer cancel out of a conductance.
        Estimate conductanceM3PerS = Estimate.of(
                        flow.value(),
                        flow.without(PistonTerms.GAUGE, PistonTerms.THERMOMETER).standardUncertainty())
                .times(m3PerMol);
        var details = new PistonDetails.Flow(
                strokes.get(0).fromS(),
                mean.apply(Stroke::durationS),
                mean.apply(stroke -> stroke.state().pressurePa()),
                mean.apply(stroke -> stroke.state().temperatureK()),
                conductanceM3PerS,
                mean.apply(Stroke::counts) / piston.countsPerTurn() * piston.m3PerTurn(),
                mean.apply(Stroke::volumeMolPerS) / flow.value(),
                mean.apply(Stroke::pressureMolPerS) / flow.value(),
                mean.apply(Stroke::temperatureMolPerS) / flow.value(),
                outgassingMolPerS / flow.value(),
                piston.oilShare(),
                mean.apply(Stroke::controlShare),
                strokes.stream()
                        .map(stroke -> stroke.lossMolPerS().value() + outgassingMolPerS)
                        .toList());
        List<String> problems = !valid ? rejections : flow.isUseful() ? List.of() : List.of(flow.tooWide());
        return new Finding(Optional.of(flow), problems, valid ? rejections : List.of(), DetailsRecords.toMap(details))
                .fitting(strokes.stream().map(Stroke::lostMol).toList());
    }
}
