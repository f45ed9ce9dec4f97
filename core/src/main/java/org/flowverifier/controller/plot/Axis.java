package org.flowverifier.controller.plot;

import java.util.DoubleSummaryStatistics;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Maps values to pixels, and picks round ticks. */
record Axis(double low, double high, double lowPx, double highPx) {
    /** An axis with a margin around the values. They may all be equal, or there may be none. */
    static Axis fitting(DoubleStream values, double marginShare, double lowPx, double highPx) {
        DoubleSummaryStatistics span = values.filter(Double::isFinite).summaryStatistics();
        if (span.getCount() == 0) {
            return new Axis(0, 1, lowPx, highPx);
        }
        double margin = span.getMax() > span.getMin() ? marginShare * (span.getMax() - span.getMin()) : 1;
        return new Axis(span.getMin() - margin, span.getMax() + margin, lowPx, highPx);
    }

    /** A value beyond either end is clamped to that end. */
    double pixel(double value) {
        return lowPx + (highPx - lowPx) * Math.max(0, Math.min(1, (value - low) / (high - low)));
    }

    double[] ticks() {
        double rough = (high - low) / 6;
        double decade = Math.pow(10, Math.floor(Math.log10(rough)));
        double step = DoubleStream.of(1, 2, 5)
                .map(digit -> digit * decade)
                .filter(size -> size >= rough)
                .findFirst()
                .orElse(10 * decade);
        return IntStream.rangeClosed(0, 6)
                .mapToDouble(i -> (Math.ceil(low / step) + i) * step)
                .filter(tick -> tick <= high)
                .toArray();
    }
}
