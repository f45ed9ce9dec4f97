package org.flowverifier.controller.piston;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.flowverifier.controller.result.Details;
import org.flowverifier.controller.result.Finding;
import org.flowverifier.metrology.piston.PistonEstimator;
import org.flowverifier.metrology.piston.Stroke;
import org.flowverifier.metrology.piston.internal.PistonTerms;
import org.flowverifier.metrology.uncertainty.Budget;
import org.flowverifier.metrology.uncertainty.Estimate;

/** The flow of one stroke or several. As in the paper, a rejected stroke is left out; but most must stand. */
final class StrokeFindings {
    static final String PRESSURE = "pressure_Pa";
    static final String CONDUCTANCE = "conductance_m3_s";

    private StrokeFindings() {}

    static Finding of(PistonEstimator estimator, List<PistonEstimator.Judged> all) {
        List<Stroke> sound = all.stream()
                .filter(judged -> judged.problems().isEmpty())
                .flatMap(judged -> judged.stroke().stream())
                .toList();
        List<String> objections = IntStream.range(0, all.size())
                .boxed()
                .flatMap(i -> all.get(i).problems().stream()
                        .map(problem -> all.size() == 1 ? problem : "Stroke " + (i + 1) + " is rejected. " + problem))
                .toList();
        boolean valid = 2 * sound.size() > all.size();
        List<Stroke> strokes = valid
                ? sound
                : all.stream().flatMap(judged -> judged.stroke().stream()).toList();
        if (strokes.isEmpty()) {
            return Finding.of(new Details()).withProblems(objections);
        }
        Budget flow = estimator.flow(strokes);
        Function<ToDoubleFunction<Stroke>, Double> mean =
                figure -> strokes.stream().mapToDouble(figure).average().orElseThrow();
        double m3PerMol = 1 / mean.apply(stroke -> 1 / stroke.m3PerMol());
        var details = new Details()
                .put("fit_start_s", strokes.get(0).fromS())
                .put(Finding.FIT_DURATION, mean.apply(Stroke::durationS))
                .put(PRESSURE, mean.apply(stroke -> stroke.state().pressurePa()))
                .put("wall_temperature_K", mean.apply(stroke -> stroke.state().temperatureK()))
                // The gauge and the thermometer cancel out of it.
                .put(
                        CONDUCTANCE,
                        Estimate.of(
                                        flow.value(),
                                        flow.without(PistonTerms.GAUGE, PistonTerms.THERMOMETER)
                                                .standardUncertainty())
                                .times(m3PerMol))
                .put(
                        "displaced_m3",
                        mean.apply(Stroke::counts)
                                / estimator.piston().countsPerTurn()
                                * estimator.piston().m3PerTurn())
                .put("volume_term", mean.apply(Stroke::volumeMolPerS) / flow.value())
                .put("pressure_term", mean.apply(Stroke::pressureMolPerS) / flow.value())
                .put("temperature_term", mean.apply(Stroke::temperatureMolPerS) / flow.value())
                .put("outgassing_term", estimator.outgassingMolPerS().value() / flow.value())
                .put("oil_correction", estimator.piston().oilShare())
                .put("rms_difference_over_pressure", mean.apply(Stroke::controlShare))
                .put(
                        "strokes_mol_s",
                        strokes.stream()
                                .map(stroke -> stroke.lossMolPerS().value()
                                        + estimator.outgassingMolPerS().value())
                                .toList());
        List<String> problems = !valid ? objections : flow.isUseful() ? List.of() : List.of(flow.tooWide());
        return new Finding(Optional.of(flow), problems, valid ? objections : List.of(), details.map())
                .fitting(strokes.stream().map(Stroke::lostMol).toList());
    }
}
