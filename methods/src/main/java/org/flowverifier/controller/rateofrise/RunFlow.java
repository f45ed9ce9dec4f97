package org.flowverifier.controller.rateofrise;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.flowverifier.controller.result.Finding;
import org.flowverifier.controller.result.internal.DetailsRecords;
import org.flowverifier.metrology.rateofrise.FlowEstimator;
import org.flowverifier.metrology.rateofrise.LeakChange;
import org.flowverifier.metrology.rateofrise.Pulse;
import org.flowverifier.metrology.rateofrise.Trace;
import org.flowverifier.metrology.rateofrise.internal.AdsorptionEvidence;
import org.flowverifier.metrology.rateofrise.internal.BackgroundRise;
import org.flowverifier.metrology.rateofrise.internal.FillAnalysis;
import org.flowverifier.metrology.rateofrise.internal.RepeatedFills;
import org.flowverifier.metrology.rateofrise.internal.SettledFlow;
import org.flowverifier.metrology.rateofrise.internal.Strictness;
import org.flowverifier.metrology.rateofrise.internal.Terms;
import org.flowverifier.metrology.uncertainty.Budget;

/** The flow of a whole run: the mean over its fills, each of which is checked against the leak that follows it. */
final class RunFlow {

    /** Desorption that slows by less than this share of the flow is not worth a warning. */
    private static final double NOTABLE_DESORPTION_SHARE = 1e-4;

    private final RunSetup setup;
    private final RunReadings readings;
    private final FlowEstimator estimator;

    /** The findings of cycles that a later one has followed. Each review would otherwise refit them all. */
    private final Map<Integer, Finding> earlierCycles = new HashMap<>();
    /** The gauge's resolution, as it was known when those were fitted. */
    private double resolutionPa;

    RunFlow(RunSetup setup, RunReadings readings, FlowEstimator estimator) {
        this.setup = setup;
        this.readings = readings;
        this.estimator = estimator;
    }

    /** For a run that has ended. */
    Finding whole() {
        earlierCycles.clear();
        return mean(true);
    }

    /** At a review, when a chamber's last short fill is still to come. */
    Finding soFar() {
        if (readings.resolutionPa() != resolutionPa) {
            resolutionPa = readings.resolutionPa();
            earlierCycles.clear();
        }
        return mean(false);
    }

    private Finding mean(boolean ended) {
        List<RunReadings> cycles = readings.cycles();
        if (readings.pulses(Stage.FILL).isEmpty()) {
            throw TaskAnalysis.missingStage(Stage.FILL);
        }
        List<Finding> fills = new ArrayList<>();
        boolean adsorbs = false;
        for (int i = 0; i < cycles.size(); i++) {
            if (cycles.get(i).first(Stage.FILL).isPresent()) {
                Finding fill = earlierCycles.get(i);
                if (fill == null) {
                    Optional<RunReadings> next = cycles.stream().skip(i + 1L).findFirst();
                    fill = ofCycle(cycles.get(i), next, ended, adsorbs);
                    if (next.isPresent()) {
                        earlierCycles.put(i, fill);
                    }
                }
                adsorbs |= fill.flowMolPerS()
                        .filter(flow -> flow.only(Terms.ADSORPTION).standardUncertainty() > 0)
                        .isPresent();
                fills.add(fill);
            }
        }
        Optional<Finding> failed = fills.stream()
                .filter(fill -> fill.flowMolPerS().isEmpty() || !fill.problems().isEmpty())
                .findFirst();
        if (failed.isPresent()) {
            return failed.get();
        }
        List<Budget> flows =
                fills.stream().map(fill -> fill.flowMolPerS().orElseThrow()).toList();
        Finding best = Collections.min(
                fills,
                Comparator.comparingDouble(
                        fill -> fill.flowMolPerS().orElseThrow().standardUncertainty()));
        RepeatedFills mean = RepeatedFills.of(flows);
        var details =
                FlowDetails.AllFills.of(fills.stream().map(FlowDetails.Fit::in).toList(), mean.flow());
        return best.withFlow(mean.flow())
                .withDetails(DetailsRecords.toMap(details))
                .withProblems(mean.objection().stream().toList())
                .fitting(fills.stream().flatMap(fill -> fill.fitted().stream()).toList());
    }

    private Finding ofCycle(RunReadings cycle, Optional<RunReadings> next, boolean ended, boolean adsorbs) {
        List<Pulse> fills = cycle.pulses(Stage.FILL);
        if (fills.size() != 1 || cycle.pulses(Stage.SHORT_FILL).size() > 1) {
            throw TaskAnalysis.missingStage(Stage.FILL);
        }
        Optional<BackgroundRise> leak = cycle.backgroundRise(estimator);
        if (leak.isEmpty()) {
            return Finding.none(
                    "The run holds no leak check. If the vessel filled with the inlet shut, inspect that valve and the fittings.");
        }
        Optional<Trace> after = cycle.enough(Stage.LEAK_RECHECK);
        AdsorptionEvidence wall = after.map(rest -> AdsorptionEvidence.of(
                        estimator, leak.get(), readings.rate(estimator, rest), rest.meanPressurePa()))
                .orElse(AdsorptionEvidence.NONE)
                .after(adsorbs);
        var fillFlow = new FillFlow(
                setup,
                readings.isPartitionOpen(),
                new FillAnalysis(estimator, Strictness.RUN, wall),
                leak.get().molPerS());
        List<SettledFlow.Timed> shortFills = Stream.concat(Stream.of(cycle), next.stream())
                .flatMap(any -> any.leak(estimator).stream()
                        .flatMap(itsLeak -> any.pulses(Stage.SHORT_FILL).stream()
                                .map(pulse -> new SettledFlow.Timed(pulse, itsLeak))))
                .toList();
        Finding found = shortFills.isEmpty()
                ? fillFlow.ofRun(fills.get(0), cycle.first(Stage.PRE_FILL).isEmpty())
                : fillFlow.ofRelaxation(fills.get(0), shortFills, shortFills.size() > 1 || !ended);
        return found.flowMolPerS()
                .map(flow -> rechecked(found, flow, leak.get(), after, wall))
                .orElse(found);
    }

    private Finding rechecked(
            Finding found, Budget flow, BackgroundRise leak, Optional<Trace> after, AdsorptionEvidence wall) {
        if (after.isEmpty()) {
            return found.withProblems(
                    List.of(
                            "The leak could not be checked again after the fill. Unless samples were lost, the shut vessel went on filling: inspect the inlet valve and the fittings."));
        }
        LeakChange change = LeakChange.between(
                leak.molPerS(),
                readings.rate(estimator, after.get()),
                after.get().meanPressurePa());
        // Adding zero turns -0.0 into 0.0.
        var details = new FlowDetails.LeakRecheck(change.molPerS() + 0.0);
        // The adsorption term already covers a sag.
        return found.withFlow(wall.sagging() && change.molPerS() < 0 ? flow : change.widening(flow))
                .withDetails(DetailsRecords.toMap(details))
                .withProblems(change
                        .objection(flow, estimator.maxLeakShare())
                        .filter(unused ->
                                flow.isUseful() || Math.abs(change.molPerS()) > estimator.maxLeakShare() * flow.value())
                        .stream()
                        .toList())
                .withWarnings(
                        leak.slowingMolPerS() > NOTABLE_DESORPTION_SHARE * flow.value()
                                ? List.of(
                                        "The shut vessel's rise was slowing down before the fill, so it is desorption from the wall and not a leak. The uncertainty allows for that.")
                                : List.of());
    }
}
