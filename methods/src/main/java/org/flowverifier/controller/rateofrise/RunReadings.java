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
import org.flowverifier.metrology.rateofrise.internal.BackgroundRise;
import org.flowverifier.metrology.uncertainty.Estimate;

/** Sorts a run's readings by stage, live or from its recording. */
final class RunReadings {
    /** Far more stages than any one run has. It bounds the memory that a damaged recording can take. */
    private static final int MOST_SEGMENTS = 1000;

    /** One stage's readings. Its valves moved just after the reading at {@code beforeS}, which ended the previous stage. */
    record Segment(String stage, Trace trace, boolean partitionOpen, double beforeS, double beforePa) {
        boolean is(Stage any) {
            return stage.equals(any.label);
        }
    }

    /** The stages whose readings are analysed. */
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

    private final List<Segment> segments = new ArrayList<>();
    private double lastS;
    private double lastPa;
    private final double knownStepPa;
    /** The smallest change that the gauge has shown. */
    private double smallestChangePa = Double.POSITIVE_INFINITY;

    /** @param knownStepPa the step between two readings of a digital gauge, or 0 if it must be found from the readings */
    RunReadings(double knownStepPa) {
        this.knownStepPa = knownStepPa;
    }

    void add(double timeS, double pressurePa, double wallK, double wallSpreadK, String stage, boolean partitionOpen) {
        if (segments.isEmpty() || !last().stage.equals(stage)) {
            if (segments.size() >= MOST_SEGMENTS || (stage.equals(Stage.LEAK_CHECK.label) && !mayCheckLeak())) {
                throw new InputException("The recording holds more than one run. Analyze one at a time.");
            }
            segments.add(new Segment(stage, new Trace(), partitionOpen, lastS, lastPa));
        }
        if (KEPT.contains(stage)) {
            last().trace.add(timeS, pressurePa, wallK, wallSpreadK);
        }
        if (pressurePa != lastPa) {
            smallestChangePa = Math.min(smallestChangePa, Math.abs(pressurePa - lastPa));
        }
        lastS = timeS;
        lastPa = pressurePa;
    }

    /** Within one run, a further leak check can only follow a review. */
    private boolean mayCheckLeak() {
        RunReadings cycle = lastCycle();
        return !hasEnded()
                && (cycle.first(Stage.LEAK_CHECK).isEmpty()
                        || cycle.first(Stage.REVIEW).isPresent());
    }

    /** Splits the run into cycles. Each leak check after the first begins a new one. */
    List<RunReadings> cycles() {
        List<RunReadings> cycles = new ArrayList<>(List.of(new RunReadings(knownStepPa)));
        for (Segment segment : segments) {
            RunReadings cycle = cycles.get(cycles.size() - 1);
            cycle.lastS = segment.beforeS;
            if (segment.is(Stage.LEAK_CHECK) && cycle.first(Stage.LEAK_CHECK).isPresent()) {
                cycle = new RunReadings(knownStepPa);
                cycles.add(cycle);
            }
            cycle.segments.add(segment);
            cycle.lastS = lastS;
            cycle.smallestChangePa = smallestChangePa;
        }
        return cycles;
    }

    RunReadings lastCycle() {
        List<RunReadings> cycles = cycles();
        return cycles.get(cycles.size() - 1);
    }

    /** The known step comes first, because readings that never change show nothing of it. */
    double resolutionPa() {
        return knownStepPa > 0 ? knownStepPa : smallestChangePa;
    }

    double lastPa() {
        return lastPa;
    }

    Segment last() {
        return segments.get(segments.size() - 1);
    }

    Optional<Segment> first(Stage stage) {
        return segments.stream().filter(segment -> segment.is(stage)).findFirst();
    }

    boolean hasEnded() {
        return first(Stage.PUMP_OUT).isPresent();
    }

    boolean isPartitionOpen() {
        return first(Stage.LEAK_CHECK).map(Segment::partitionOpen).orElse(false);
    }

    /** Absent until the leak check has enough readings. */
    Optional<Estimate> leak(FlowEstimator estimator) {
        return backgroundRise(estimator).map(BackgroundRise::molPerS);
    }

    Optional<BackgroundRise> backgroundRise(FlowEstimator estimator) {
        return enough(Stage.LEAK_CHECK).map(trace -> BackgroundRise.of(estimator, trace, resolutionPa()));
    }

    /** The rate at which the shut vessel gains gas over these readings, in mol/s. */
    Estimate rate(FlowEstimator estimator, Trace shut) {
        return BackgroundRise.rate(estimator, shut, resolutionPa());
    }

    /** The stage's readings, if they are enough for a line. */
    Optional<Trace> enough(Stage stage) {
        return first(stage).map(Segment::trace).filter(trace -> trace.size() >= FlowEstimator.FEWEST_POINTS);
    }

    /** Each fill of that stage, with the rests on either side of it. */
    List<Pulse> pulses(Stage stage) {
        IntFunction<Trace> rest = i -> i >= 0
                        && i < segments.size()
                        && (segments.get(i).is(Stage.REST) || segments.get(i).is(Stage.LEAK_CHECK))
                ? segments.get(i).trace
                : new Trace();
        return IntStream.range(0, segments.size())
                .filter(i -> segments.get(i).is(stage))
                .mapToObj(i -> {
                    Segment fill = segments.get(i);
                    Segment opened = i > 0 && segments.get(i - 1).is(Stage.PRE_FILL) ? segments.get(i - 1) : fill;
                    return new Pulse(
                            rest.apply(i - 1),
                            new Fill(opened.beforeS, opened.beforePa, fill.trace),
                            i + 1 < segments.size() ? segments.get(i + 1).beforeS : lastS,
                            0,
                            rest.apply(i + 1));
                })
                .toList();
    }
}
