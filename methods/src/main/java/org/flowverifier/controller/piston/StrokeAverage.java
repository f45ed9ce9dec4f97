package org.flowverifier.controller.piston;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flowverifier.controller.result.Finding;
import org.flowverifier.controller.result.internal.DetailsRecords;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.piston.Piston;
import org.flowverifier.metrology.piston.PistonEstimator;
import org.flowverifier.metrology.piston.Stroke;
import org.flowverifier.metrology.piston.internal.Discrepancy;
import org.flowverifier.metrology.piston.internal.FlowChange;
import org.flowverifier.metrology.piston.internal.PistonTerms;
import org.flowverifier.metrology.uncertainty.Budget;
import org.flowverifier.metrology.uncertainty.Estimate;

/** Averages the flow over a run's strokes. As in the paper, a rejected stroke is left out, but more than half must be accepted. */
final class StrokeAverage {
    private static final double BLANK_SIGMAS = 4;

    private StrokeAverage() {}

    static Finding of(PistonEstimator estimator, List<CheckedStroke> all) {
        List<CheckedStroke> accepted =
                all.stream().filter(checked -> checked.problems().isEmpty()).toList();
        List<String> rejections = IntStream.range(0, all.size())
                .boxed()
                .flatMap(i -> all.get(i).problems().stream()
                        .map(problem -> all.size() == 1 ? problem : "Stroke " + (i + 1) + " is rejected. " + problem))
                .toList();
        boolean valid = 2 * accepted.size() > all.size();
        List<CheckedStroke> used = valid
                ? accepted
                : all.stream().filter(checked -> checked.stroke().isPresent()).toList();
        if (used.isEmpty()) {
            return new Finding(Optional.empty(), rejections, List.of(), Map.of());
        }
        List<Stroke> strokes =
                used.stream().flatMap(checked -> checked.stroke().stream()).toList();
        Budget mean = CheckedStroke.flow(estimator, used);
        if (!valid) {
            return finding(estimator, used, mean).withProblems(rejections);
        }
        Optional<Discrepancy> change = FlowChange.between(
                        strokes,
                        used.stream().map(CheckedStroke::netLossMolPerS).toList(),
                        StrokeChecks.smallestChangeMolPerS(mean))
                .map(found -> found.discrepancy(
                        mean.value() - estimator.outgassingMolPerS().value()));
        Budget flow = change.map(found -> widened(mean, found)).orElse(mean);
        List<String> seen = Stream.concat(
                        used.stream().flatMap(checked -> checked.messages().stream()),
                        change.stream().map(Discrepancy::message))
                .toList();
        Finding finding = finding(estimator, used, flow).withWarnings(rejections);
        return flow.isUseful()
                ? finding.withWarnings(seen)
                        .withWarnings(blankWarning(estimator, flow).stream().toList())
                : finding.withProblems(seen).withProblems(List.of(flow.tooWide()));
    }

    /** The strokes may already have given the budget this term, for the same change. */
    private static Budget widened(Budget flow, Discrepancy found) {
        Estimate present = flow.inputs().get(found.term());
        if (present == null) {
            return flow.plus(found.term(), found.standardUncertaintyMolPerS());
        }
        Map<String, Estimate> inputs = new HashMap<>(flow.inputs());
        inputs.put(
                found.term(),
                Estimate.of(0, Math.max(present.standardUncertainty(), found.standardUncertaintyMolPerS())));
        return Budget.propagate(inputs, flow.model()).withoutExactTerms();
    }

    /** Outgassing alone gives a blank below zero, and of at most twice the part that is taken to be missed. */
    private static Optional<String> blankWarning(PistonEstimator estimator, Budget flow) {
        Estimate missed = estimator.outgassingMolPerS();
        return Optional.ofNullable(flow.inputs().get(PistonTerms.BLANK))
                .filter(blank -> Math.abs(blank.value() + missed.value())
                        > BLANK_SIGMAS * Math.hypot(blank.standardUncertainty(), missed.standardUncertainty())
                                + StrokeChecks.smallestChangeMolPerS(flow))
                .map(blank -> Words.format(
                        "The blank is %+.2f %% of the flow, and has been subtracted. Inspect the bellows for a second hole, and the gauges for drift. "
                                + "Inspect the outlet valve's seat too: if that leaks, the result is too low.",
                        100 * blank.value() / flow.value()));
    }

    private static Finding finding(PistonEstimator estimator, List<CheckedStroke> used, Budget flow) {
        List<Stroke> strokes =
                used.stream().flatMap(checked -> checked.stroke().stream()).toList();
        Function<ToDoubleFunction<Stroke>, Double> mean =
                figure -> strokes.stream().mapToDouble(figure).average().orElseThrow();
        double m3PerMol = 1 / mean.apply(stroke -> 1 / stroke.m3PerMol());
        Piston piston = estimator.piston();
        double outgassingMolPerS = estimator.outgassingMolPerS().value();
        Estimate conductanceM3PerS = Estimate.of(
                        flow.value(),
                        flow.without(PistonTerms.cancellingInAConductance()).standardUncertainty())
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
                used.stream()
                        .map(checked -> checked.netLossMolPerS().value() + outgassingMolPerS)
                        .toList());
        Finding finding = Finding.of(details)
                .withFlow(flow)
                .fitting(strokes.stream().map(Stroke::lostMol).toList());
        Estimate blank = flow.inputs().get(PistonTerms.BLANK);
        return blank == null
                ? finding
                : finding.withDetails(DetailsRecords.toMap(new PistonDetails.BlankShare(blank.value() / flow.value())));
    }
}
