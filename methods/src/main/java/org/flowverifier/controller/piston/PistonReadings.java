package org.flowverifier.controller.piston;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.flowverifier.metrology.piston.PistonLog;

/** Sorts a run's readings by stage, live or from its recording. */
final class PistonReadings {
    /** The first readings of a zero are ignored, because the two volumes are still equalising. */
    static final double EQUALISING_S = 3;

    /** The readings of one stage, with the differential gauge's latest zero. The gauge range counts from 1, and is NaN if the log has none. */
    record Segment(String stage, PistonLog log, double zeroPa, double range) {}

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
            double range) {
        if (segments.isEmpty() || !last().stage.equals(stage)) {
            segments.add(new Segment(stage, new PistonLog(), zero.getN() == 0 ? 0 : zero.getMean(), range));
            enteredS = timeS;
            if (stage.equals(PistonStage.ZERO.label)) {
                zero.clear();
            }
        }
        if (stage.equals(PistonStage.ZERO.label) && timeS - enteredS > EQUALISING_S) {
            zero.addValue(differencePa);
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

    /** All the readings of a log that names no stages. */
    Optional<Segment> unstaged() {
        return segments.stream().filter(segment -> segment.stage.isEmpty()).findFirst();
    }

    boolean hasEnded() {
        return unstaged().isPresent() || (!segments.isEmpty() && last().stage.equals(PistonStage.RELEASE.label));
    }

    private Segment last() {
        return segments.get(segments.size() - 1);
    }
}
