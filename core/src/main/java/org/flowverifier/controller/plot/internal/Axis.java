package org.flowverifier.controller.plot.internal;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.DoubleSummaryStatistics;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.flowverifier.metrology.Words;

/** Maps values to pixels, and picks round ticks. */
public record Axis(double low, double high, double lowPx, double highPx) {
    private static final int MOST_DECIMALS = 6;

    /** An axis with a margin around the values. They may all be equal, or there may be none. */
    public static Axis fitting(DoubleStream values, double marginShare, double lowPx, double highPx) {
        DoubleSummaryStatistics span = values.filter(Double::isFinite).summaryStatistics();
        if (span.getCount() == 0) {
            return new Axis(0, 1, lowPx, highPx);
        }
        double margin = span.getMax() > span.getMin() ? marginShare * (span.getMax() - span.getMin()) : 1;
        return new Axis(span.getMin() - margin, span.getMax() + margin, lowPx, highPx);
    }

    /** A value beyond either end is clamped to that end. */
    public double pixel(double value) {
        return lowPx + (highPx - lowPx) * Math.max(0, Math.min(1, (value - low) / (high - low)));
    }

    double unclamped(double value) {
        return lowPx + (highPx - lowPx) * (value - low) / (high - low);
    }

    public double[] ticks() {
        double step = step();
        return IntStream.rangeClosed(0, 6)
                .mapToDouble(i -> (Math.ceil(low / step) + i) * step)
                .filter(tick -> tick <= high)
                .toArray();
    }

    /** All the ticks of an axis have the same number of decimals, unless they need a power of ten. */
    public String label(double tick) {
        int decimals = (int) Math.max(0, -Math.floor(Math.log10(step()) + 1e-9));
        String digits = decimals > MOST_DECIMALS || Math.abs(tick) >= 1e9
                ? Words.digits(tick, 11)
                : BigDecimal.valueOf(tick)
                        .setScale(decimals, RoundingMode.HALF_EVEN)
                        .toPlainString();
        return digits.replace('-', '−');
    }

    private double step() {
        double rough = (high - low) / 6;
        double decade = Math.pow(10, Math.floor(Math.log10(rough)));
        return DoubleStream.of(1, 2, 5)
                .map(digit -> digit * decade)
                .filter(size -> size >= rough)
                .findFirst()
                .orElse(10 * decade);
    }
}
