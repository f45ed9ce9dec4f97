package org.flowverifier.controller.piston;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.flowverifier.metrology.piston.PistonLog;

/** Sorts a run's readings by stage, live or from its recording. */
final class PistonReadings {
    /** The start of a zero is left to the valves. */
    static final double EQUALISING_S = 3;

    /** One stage's readings, with the differential gauge's latest zero. The range is counted from 1, and NaN if nobody says. */
    record Part(String stage, PistonLog log, double zeroPa, double range) {}

    private final List<Part> parts = new ArrayList<>();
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
        if (parts.isEmpty() || !last().stage.equals(stage)) {
            parts.add(new Part(stage, new PistonLog(), zero.getN() == 0 ? 0 : zero.getMean(), range));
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

    List<Part> of(PistonStage stage) {
        return parts.stream().filter(part -> part.stage.equals(stage.label)).toList();
    }

    /** How far the differential gauge's zero moved across that stage; absent unless it was read again. */
    Optional<Double> zeroShiftPa(Part part) {
        return parts.stream()
                .dropWhile(any -> !any.equals(part))
                .dropWhile(any -> !any.stage.equals(PistonStage.ZERO.label))
                .skip(1)
                .findFirst()
                .map(later -> later.zeroPa - part.zeroPa);
    }

    /** The readings of the check that follows a stroke; none if they were lost. */
    PistonLog checkAfter(Part stroke) {
        return parts.stream()
                .skip(parts.indexOf(stroke) + 1L)
                .limit(1)
                .filter(next -> next.stage.equals(PistonStage.VOLUME_CHECK.label))
                .map(Part::log)
                .findFirst()
                .orElseGet(PistonLog::new);
    }

    /** For a log that names no stages. */
    Optional<Part> plain() {
        return parts.stream().filter(part -> part.stage.isEmpty()).findFirst();
    }

    boolean hasEnded() {
        return plain().isPresent() || (!parts.isEmpty() && last().stage.equals(PistonStage.RELEASE.label));
    }

    private Part last() {
        return parts.get(parts.size() - 1);
    }
}
