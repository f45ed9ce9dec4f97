package org.flowverifier.controller.rateofrise;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.flowverifier.controller.result.Details;
import org.flowverifier.controller.result.Finding;
import org.flowverifier.metrology.rateofrise.FlowEstimator;
import org.flowverifier.metrology.rateofrise.LeakChange;
import org.flowverifier.metrology.rateofrise.Pulse;
import org.flowverifier.metrology.rateofrise.Trace;
import org.flowverifier.metrology.rateofrise.internal.FillAnalysis;
import org.flowverifier.metrology.rateofrise.internal.RepeatedFills;
import org.flowverifier.metrology.rateofrise.internal.SettledFlow;
import org.flowverifier.metrology.rateofrise.internal.ShutRise;
import org.flowverifier.metrology.rateofrise.internal.Strictness;
import org.flowverifier.metrology.rateofrise.internal.Terms;
import org.flowverifier.metrology.rateofrise.internal.WallEvidence;
import org.flowverifier.metrology.uncertainty.Budget;

/** The flow of a whole run: that of each cycle, checked against the leak after it, and their mean. */
final class RunFlow {
    static final String FIT_END = "fit_end_s";

    /** Desorption that slows by less than this share of the flow is not worth a warning. */
    private static final double NOTABLE_DESORPTION_SHARE = 1e-4;

    private final KnownRig known;
    private final RunReadings readings;
    private final FlowEstimator estimator;

    RunFlow(KnownRig known, RunReadings readings) {
        this(known, readings, known.estimator(readings.isPartitionOpen()));
    }

    RunFlow(KnownRig known, RunReadings readings, FlowEstimator estimator) {
        this.known = known;
        this.readings = readings;
        this.estimator = estimator;
    }

    /** Of a run that has ended. */
    Finding whole() {
        return mean(true);
    }

    /** At a review, when a chamber's last short fill is still to come. */
    Finding soFar() {
        return mean(false);
    }

    private Finding mean(boolean ended) {
        List<RunReadings> cycles = readings.cycles();
        if (readings.pulses(Stage.FILL).isEmpty()) {
            throw VesselTools.lacking(Stage.FILL);
        }
        List<Finding> fills = new ArrayList<>();
        boolean sticks = false;
        for (int i = 0; i < cycles.size(); i++) {
            if (cycles.get(i).first(Stage.FILL).isPresent()) {
                Finding fill = of(cycles.get(i), cycles.stream().skip(i + 1L).findFirst(), ended, sticks);
                sticks |= fill.flowMolPerS()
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
        Finding last = fills.get(fills.size() - 1);
        var details = new Details()
                .put(FillFindings.FIT_START, figure(fills.get(0), FillFindings.FIT_START))
                .put(FIT_END, figure(last, FillFindings.FIT_START) + figure(last, Finding.FIT_DURATION))
                .put(
                        Finding.FIT_DURATION,
                        fills.stream()
                                .mapToDouble(fill -> figure(fill, Finding.FIT_DURATION))
                                .sum())
                .put("fills", fills.size());
        if (Double.isFinite(mean.flow().effectiveDegreesOfFreedom())) {
            details.put(FillFindings.DEGREES, mean.flow().effectiveDegreesOfFreedom());
        }
        return best.withFlow(mean.flow())
                .withDetails(details.map())
                .withProblems(mean.objection().stream().toList())
                .fitting(fills.stream().flatMap(fill -> fill.fitted().stream()).toList());
    }

    private Finding of(RunReadings cycle, Optional<RunReadings> next, boolean ended, boolean sticks) {
        List<Pulse> fills = cycle.pulses(Stage.FILL);
        if (fills.size() != 1 || cycle.pulses(Stage.SHORT_FILL).size() > 1) {
            throw VesselTools.lacking(Stage.FILL);
        }
        Optional<ShutRise> leak = cycle.shutRise(estimator);
        if (leak.isEmpty()) {
            return Finding.none(
                    "The run holds no leak check. If the vessel filled with the inlet shut, inspect that valve and the fittings.");
        }
        Optional<Trace> after = cycle.enough(Stage.LEAK_RECHECK);
        WallEvidence wall = after.map(rest ->
                        WallEvidence.of(estimator, leak.get(), readings.rate(estimator, rest), rest.meanPressurePa()))
                .orElse(WallEvidence.NONE)
                .after(sticks);
        var findings = new FillFindings(
                known,
                readings.isPartitionOpen(),
                new FillAnalysis(estimator, Strictness.RUN, wall),
                leak.get().molPerS());
        List<SettledFlow.Timed> shorter = Stream.concat(Stream.of(cycle), next.stream())
                .flatMap(any -> any.leak(estimator).stream()
                        .flatMap(itsLeak -> any.pulses(Stage.SHORT_FILL).stream()
                                .map(pulse -> new SettledFlow.Timed(pulse, itsLeak))))
                .toList();
        Finding found = shorter.isEmpty()
                ? findings.ofRun(fills.get(0), cycle.first(Stage.PRE_FILL).isEmpty())
                : findings.ofRelaxation(fills.get(0), shorter, shorter.size() > 1 || !ended);
        return found.flowMolPerS()
                .map(flow -> rechecked(found, flow, leak.get(), after, wall))
                .orElse(found);
    }

    private Finding rechecked(Finding found, Budget flow, ShutRise leak, Optional<Trace> after, WallEvidence wall) {
        if (after.isEmpty()) {
            return found.withProblems(
                    List.of(
                            "The leak could not be checked again after the fill. Unless samples were lost, the shut vessel went on filling: inspect the inlet valve and the fittings."));
        }
        LeakChange change = LeakChange.between(
                leak.molPerS(),
                readings.rate(estimator, after.get()),
                after.get().meanPressurePa());
        // The term for adsorption holds a sag already.
        return found.withFlow(wall.sagging() && change.molPerS() < 0 ? flow : change.widening(flow))
                .withDetails(Map.of("leak_change_mol_s", change.molPerS() + 0.0))
                .withProblems(change
                        .objection(flow, estimator.maxLeakShare())
                        .filter(unused ->
                                flow.isUseful() || Math.abs(change.molPerS()) > estimator.maxLeakShare() * flow.value())
                        .stream()
                        .toList())
                .withWarnings(
                        leak.slowingMolPerS() > NOTABLE_DESORPTION_SHARE * flow.value()
                                ? List.of(
                                        "The shut vessel's rise was slowing down before the fill, so it is gas that the wall gives back and not a leak. The uncertainty allows for that.")
                                : List.of());
    }

    static double figure(Finding finding, String name) {
        return ((Number) Objects.requireNonNull(finding.details().get(name), name)).doubleValue();
    }
}
