package org.flowverifier.controller.rateofrise;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.rateofrise.Fill;
import org.flowverifier.metrology.rateofrise.FlowEstimator;
import org.flowverifier.metrology.rateofrise.Pulse;
import org.flowverifier.metrology.rateofrise.Trace;
import org.flowverifier.metrology.rateofrise.internal.ShutRise;
import org.flowverifier.metrology.uncertainty.Estimate;

/** Sorts a run's readings by stage, live or from its recording. */
final class RunReadings {
    private static final int MOST_PARTS = 1000;

    /** One stage's readings. Its valves moved just after the reading before them. */
    record Part(String stage, Trace trace, boolean partitionOpen, double beforeS, double beforePa) {
        boolean is(Stage any) {
            return stage.equals(any.label);
        }
    }

    private static final Set<String> KEPT = Stream.of(
                    Stage.SETTLE,
                    Stage.LEAK_CHECK,
                    Stage.LEAK_RECHECK,
                    Stage.SHORT_FILL,
                    Stage.FILL,
                    Stage.REST,
                    Stage.EXPAND,
                    Stage.ZERO)
            .map(stage -> stage.label)
            .collect(Collectors.toUnmodifiableSet());

    private final List<Part> parts = new ArrayList<>();
    private double lastS;
    private double lastPa;
    /** The smallest change that the gauge has shown. */
    private double stepPa = Double.POSITIVE_INFINITY;

    void add(double timeS, double pressurePa, double wallK, double wallSpreadK, String stage, boolean partitionOpen) {
        if (parts.isEmpty() || !last().stage.equals(stage)) {
            if (parts.size() >= MOST_PARTS || (stage.equals(Stage.LEAK_CHECK.label) && !mayCheckLeak())) {
                throw new InputException("The recording holds more than one run. Analyze one at a time.");
            }
            parts.add(new Part(stage, new Trace(), partitionOpen, lastS, lastPa));
        }
        if (KEPT.contains(stage)) {
            last().trace.add(timeS, pressurePa, wallK, wallSpreadK);
        }
        if (pressurePa != lastPa) {
            stepPa = Math.min(stepPa, Math.abs(pressurePa - lastPa));
        }
        lastS = timeS;
        lastPa = pressurePa;
    }

    /** A run goes on to another leak check only from a review. */
    private boolean mayCheckLeak() {
        RunReadings cycle = lastCycle();
        return !hasEnded()
                && (cycle.first(Stage.LEAK_CHECK).isEmpty()
                        || cycle.first(Stage.REVIEW).isPresent());
    }

    /** The run, cut before each leak check but the first. */
    List<RunReadings> cycles() {
        List<RunReadings> cycles = new ArrayList<>(List.of(new RunReadings()));
        for (Part part : parts) {
            RunReadings cycle = cycles.get(cycles.size() - 1);
            cycle.lastS = part.beforeS;
            if (part.is(Stage.LEAK_CHECK) && cycle.first(Stage.LEAK_CHECK).isPresent()) {
                cycle = new RunReadings();
                cycles.add(cycle);
            }
            cycle.parts.add(part);
            cycle.lastS = lastS;
            cycle.stepPa = stepPa;
        }
        return cycles;
    }

    RunReadings lastCycle() {
        List<RunReadings> cycles = cycles();
        return cycles.get(cycles.size() - 1);
    }

    double lastPa() {
        return lastPa;
    }

    Part last() {
        return parts.get(parts.size() - 1);
    }

    Optional<Part> first(Stage stage) {
        return parts.stream().filter(part -> part.is(stage)).findFirst();
    }

    boolean hasEnded() {
        return first(Stage.PUMP_OUT).isPresent();
    }

    boolean isPartitionOpen() {
        return first(Stage.LEAK_CHECK).map(Part::partitionOpen).orElse(false);
    }

    /** Absent until the leak check has enough readings. */
    Optional<Estimate> leak(FlowEstimator estimator) {
        return shutRise(estimator).map(ShutRise::molPerS);
    }

    Optional<ShutRise> shutRise(FlowEstimator estimator) {
        return enough(Stage.LEAK_CHECK).map(trace -> ShutRise.of(estimator, trace, stepPa));
    }

    /** The rise in readings of the shut vessel, in mol/s. */
    Estimate rate(FlowEstimator estimator, Trace shut) {
        return ShutRise.rate(estimator, shut, stepPa);
    }

    /** The stage's readings, if they are enough for a line. */
    Optional<Trace> enough(Stage stage) {
        return first(stage).map(Part::trace).filter(trace -> trace.size() >= FlowEstimator.FEWEST_POINTS);
    }

    /** Each fill of that stage, with the rests on either side of it. */
    List<Pulse> pulses(Stage stage) {
        IntFunction<Trace> rest = i -> i >= 0
                        && i < parts.size()
                        && (parts.get(i).is(Stage.REST) || parts.get(i).is(Stage.LEAK_CHECK))
                ? parts.get(i).trace
                : new Trace();
        return IntStream.range(0, parts.size())
                .filter(i -> parts.get(i).is(stage))
                .mapToObj(i -> {
                    Part fill = parts.get(i);
                    Part opened = i > 0 && parts.get(i - 1).is(Stage.PRE_FILL) ? parts.get(i - 1) : fill;
                    return new Pulse(
                            rest.apply(i - 1),
                            new Fill(opened.beforeS, opened.beforePa, fill.trace),
                            i + 1 < parts.size() ? parts.get(i + 1).beforeS : lastS,
                            0,
                            rest.apply(i + 1));
                })
                .toList();
    }
}
