package org.flowverifier.controller.cli.internal.common;

import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.flowverifier.controller.mfc.internal.CalibrationStep;

/**
 * Estimates how long an MFC's calibration will still take. A low flow takes longer than a high one, so each point is expected
 * to take as long as the last one at its setpoint, or else at the nearest setpoint that has been measured.
 */
final class TimeLeft {
    private final Map<Integer, Double> secondsByLevel = new HashMap<>();

    void finished(CalibrationStep step, double seconds) {
        secondsByLevel.put(step.levelOf(step.number()), seconds);
    }

    /** The time that this point should take. Empty until a point has been finished. */
    OptionalDouble expectedS(CalibrationStep step, int number) {
        int level = step.levelOf(number);
        return secondsByLevel.entrySet().stream()
                .min(Comparator.comparingInt(known -> Math.abs(known.getKey() - level)))
                .map(known -> OptionalDouble.of(known.getValue()))
                .orElse(OptionalDouble.empty());
    }

    /** The time until the end, when this point has run for the time given. */
    OptionalDouble seconds(CalibrationStep step, double elapsedS) {
        return secondsByLevel.isEmpty()
                ? OptionalDouble.empty()
                : OptionalDouble.of(Math.max(0, expectedS(step, step.number()).orElseThrow() - elapsedS)
                        + IntStream.rangeClosed(step.number() + 1, step.count())
                                .mapToDouble(number -> expectedS(step, number).orElseThrow())
                                .sum());
    }

    /** Rounds coarsely, because the estimate is no better. */
    static String words(double seconds) {
        long minutes = Math.round(seconds / 60);
        if (seconds < 87.5) {
            return "about " + 5 * Math.max(1, Math.round(seconds / 5)) + " s left";
        }
        return "about " + (minutes < 60 ? "" : minutes / 60 + " h ") + minutes % 60 + " min left";
    }
}
