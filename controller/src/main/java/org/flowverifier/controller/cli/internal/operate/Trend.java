package org.flowverifier.controller.cli.internal.operate;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import org.flowverifier.controller.cli.internal.text.FigureText;
import org.flowverifier.controller.result.internal.DetailLabel;
import org.flowverifier.metrology.Words;
import org.jspecify.annotations.Nullable;

/** A strip chart of one reading's latest values, drawn in characters. */
final class Trend {
    static final int LABEL_COLUMNS = 13;

    static final String PRESSURE = "pressure_Pa";
    private static final int MOST_VALUES = 1000;

    /** A least range of this share of the reading keeps the noise of a large one from filling the chart. */
    private static final double LEAST_RANGE_SHARE = 0.01;

    private final Deque<Double> values = new ArrayDeque<>();
    private final DetailLabel label;
    private final boolean isAbsolutePressure;

    /** The key names the reading and its unit, as in the live values' JSON. */
    Trend(String key) {
        label = DetailLabel.of(key);
        isAbsolutePressure = key.equals(PRESSURE);
    }

    String heading() {
        return label.heading();
    }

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
        double least = leastRange(range.getAverage());
        // The ends are round numbers, so that the scale does not move with every reading.
        double step = Math.pow(10, Math.floor(Math.log10(Math.max(least, range.getMax() - range.getMin()) / 2)));
        double margin = Math.max(0, least - (range.getMax() - range.getMin())) / 2;
        double low = step * Math.floor((range.getMin() - margin) / step);
        double high = step * Math.ceil((range.getMax() + margin) / step);
        List<String> lines = new ArrayList<>();
        for (int row = rows - 1; row >= 0; row--) {
            boolean labelled = range.getCount() > 0 && (row == 0 || row == rows - 1);
            var line = new StringBuilder(
                            Words.format("%11s |", labelled ? FigureText.digits(row == 0 ? low : high, 7) : ""))
                    .append(" ".repeat(width - shown.length));
            for (double value : shown) {
                line.append(
                        Double.isFinite(value) && Math.round((value - low) / (high - low) * (rows - 1)) == row
                                ? '*'
                                : ' ');
            }
            lines.add(line.toString());
        }
        return lines;
    }

    /** Well above the noise of a sensor at rest, and well below what it shows in a run. */
    private double leastRange(double reading) {
        if (isAbsolutePressure) {
            return Math.max(10, LEAST_RANGE_SHARE * Math.abs(reading));
        }
        return switch (label.unit()) {
            case "K", "Pa" -> 0.1;
            case "Hz" -> 1;
            default -> Math.max(0.01, LEAST_RANGE_SHARE * Math.abs(reading));
        };
    }
}
