package org.flowverifier.controller.piston;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.flowverifier.metrology.piston.PistonLog;
import org.flowverifier.metrology.series.Columns;

/** Sorts a run's readings by stage, live or from its recording. */
final class PistonReadings {
    /** The first readings of a zero are ignored, because the two volumes are still equalising. */
    static final double EQUALISING_S = 3;

    /**
     * The readings of one stage, with the differential gauge's latest zero.
     *
     * @param range counts from 1, and is NaN if the log has none
     * @param rangePairs the time, the pressure on that range and the pressure on its neighbour, wherever both were read
     */
    record Segment(String stage, PistonLog log, double zeroPa, double range, Columns rangePairs) {
        Segment(String stage, PistonLog log, double zeroPa, double range) {
            this(stage, log, zeroPa, range, new Columns(3));
        }
    }

    private final List<Segment> segments = new ArrayList<>();
    private final SummaryStatistics zero = new SummaryStatistics();
    private double enteredS;

    void add(
            String stage,
            double timeS,
            double referencePa,
            double wallK,
            double wallSpreadK,
            double differencePa,
            double counts,
            double range,
            double neighbourPa) {
        if (segments.isEmpty() || !last().stage.equals(stage)) {
            segments.add(new Segment(stage, new PistonLog(), zero.getN() == 0 ? 0 : zero.getMean(), range));
            enteredS = timeS;
            if (stage.equals(PistonStage.ZERO.label)) {
                zero.clear();
            }
        }
        if (stage.equals(PistonStage.ZERO.label) && timeS - enteredS > EQUALISING_S) {
            zero.addValue(differencePa);
            if (!Double.isNaN(neighbourPa) && range == last().range) {
                last().rangePairs.add(timeS, referencePa, neighbourPa);
            }
        }
        last().log.add(timeS, referencePa, differencePa, wallK, Double.isNaN(wallSpreadK) ? 0 : wallSpreadK, counts);
    }

    List<Segment> of(PistonStage stage) {
        return segments.stream()
                .filter(segment -> segment.stage.equals(stage.label))
                .toList();
    }

    /** How far the differential gauge's zero moved across a segment. It is absent unless the zero was read again afterwards. */
    Optional<Double> zeroShiftPa(Segment segment) {
        return segments.stream()
                .dropWhile(any -> !any.equals(segment))
                .dropWhile(any -> !any.stage.equals(PistonStage.ZERO.label))
                .skip(1)
                .findFirst()
                .map(later -> later.zeroPa - segment.zeroPa);
    }

    /** The readings of the volume check that follows a stroke. The log is empty if they were lost. */
    PistonLog checkAfter(Segment stroke) {
        return segments.stream()
                .skip(segments.indexOf(stroke) + 1L)
                .limit(1)
                .filter(next -> next.stage.equals(PistonStage.VOLUME_CHECK.label))
                .map(Segment::log)
                .findFirst()
                .orElseGet(PistonLog::new);
    }

    /** The nearest segment of that stage before a stroke, unless another stroke lies between. */
    Optional<Segment> before(Segment stroke, PistonStage stage) {
        return nearest(stroke, stage, -1);
    }

    /** The nearest segment of that stage after a stroke, unless another stroke lies between. */
    Optional<Segment> after(Segment stroke, PistonStage stage) {
        return nearest(stroke, stage, 1);
    }

    /** All the readings of a log that names no stages. */
    Optional<Segment> unstaged() {
        return segments.stream().filter(segment -> segment.stage.isEmpty()).findFirst();
    }

    boolean hasBlanks() {
        return !of(PistonStage.BLANK).isEmpty();
    }

    boolean hasEnded() {
        return unstaged().isPresent() || (!segments.isEmpty() && last().stage.equals(PistonStage.RELEASE.label));
    }

    private Optional<Segment> nearest(Segment stroke, PistonStage stage, int direction) {
        int own = segments.indexOf(stroke);
        return IntStream.iterate(own + direction, i -> own >= 0 && i >= 0 && i < segments.size(), i -> i + direction)
                .mapToObj(segments::get)
                .takeWhile(segment -> !segment.stage.equals(PistonStage.RECORD.label))
                .filter(segment -> segment.stage.equals(stage.label))
                .findFirst();
    }

    private Segment last() {
        return segments.get(segments.size() - 1);
    }
}
