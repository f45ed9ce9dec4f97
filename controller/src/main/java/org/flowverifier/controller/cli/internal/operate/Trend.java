package org.flowverifier.controller.cli.internal.operate;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import org.flowverifier.metrology.Words;
import org.jspecify.annotations.Nullable;

/** A strip chart of one reading's latest values, drawn in characters. */
final class Trend {
    static final int LABEL_COLUMNS = 13;

    private static final int MOST_VALUES = 1000;

    private final Deque<Double> values = new ArrayDeque<>();

    /** Adds the newest value. Null leaves a gap. */
    void add(@Nullable Double value) {
        values.add(Objects.requireNonNullElse(value, Double.NaN));
        if (values.size() > MOST_VALUES) {
            values.remove();
        }
    }

    /** The chart's lines, top row first. The scale is at the left, and the newest value at the right. */
    List<String> draw(int columns, int rows) {
        int width = Math.max(1, columns - LABEL_COLUMNS);
        double[] shown = values.stream()
                .skip(Math.max(0, values.size() - width))
                .mapToDouble(value -> value)
                .toArray();
        DoubleSummaryStatistics range =
                Arrays.stream(shown).filter(Double::isFinite).summaryStatistics();
        double span = range.getMax() - range.getMin();
        List<String> lines = new ArrayList<>();
        for (int row = rows - 1; row >= 0; row--) {
            boolean labelled = range.getCount() > 0 && (row == 0 || row == rows - 1);
            var line = new StringBuilder(Words.format(
                            "%11s |", labelled ? Words.digits(row == 0 ? range.getMin() : range.getMax(), 6) : ""))
                    .append(" ".repeat(width - shown.length));
            for (double value : shown) {
                line.append(
                        Double.isFinite(value)
                                        && Math.round(span > 0 ? (value - range.getMin()) / span * (rows - 1) : 0)
                                                == row
                                ? '*'
                                : ' ');
            }
            lines.add(line.toString());
        }
        return lines;
    }
}
