package org.flowverifier.metrology.uncertainty;

import java.util.Arrays;
import org.apache.commons.math3.analysis.interpolation.LinearInterpolator;
import org.apache.commons.math3.stat.StatUtils;

/** Statistics of a sequence of readings. */
public final class Series {
    /** A median of this many distances is within 1 % of that of any more. */
    private static final int MOST_NOISE_POINTS = 1 << 17;

    private Series() {}

    /** The correlation of each reading with the next; 0 for a constant series. */
    static double lagOneCorrelation(double[] values) {
        double mean = StatUtils.mean(values);
        double products = 0;
        double squares = 0;
        for (int i = 0; i < values.length; i++) {
            squares += (values[i] - mean) * (values[i] - mean);
            products += i == 0 ? 0 : (values[i] - mean) * (values[i - 1] - mean);
        }
        return squares == 0 ? 0 : products / squares;
    }

    /**
     * Divides the values into at most {@code mostBlocks} consecutive blocks, whose lengths differ by at most one, and
     * returns their means.
     */
    public static double[] blockMeans(double[] values, int mostBlocks) {
        int blocks = Math.min(mostBlocks, values.length);
        double[] means = new double[blocks];
        for (int i = 0; i < blocks; i++) {
            int from = partStart(values, i, blocks);
            means[i] = StatUtils.mean(values, from, partStart(values, i + 1, blocks) - from);
        }
        return means;
    }

    /** Divides the values into {@code parts} equal parts, and returns the one with the given index. */
    public static double[] part(double[] values, int index, int parts) {
        return Arrays.copyOfRange(values, partStart(values, index, parts), partStart(values, index + 1, parts));
    }

    private static int partStart(double[] values, int index, int parts) {
        return (int) ((long) values.length * index / parts);
    }

    /**
     * Estimates the noise's standard deviation from the median distance of a point to the chord between its neighbours.
     * Ramps and corners do not inflate this estimate.
     */
    public static double noise(double[] timesS, double[] values) {
        int stride = 1 + values.length / MOST_NOISE_POINTS;
        double[] distances = new double[(values.length - 2) / stride];
        Arrays.setAll(distances, k -> {
            // The offset varies, so that a pattern that repeats at the stride is not met at one phase only.
            int i = k * stride + k % stride;
            double share = (timesS[i + 1] - timesS[i]) / (timesS[i + 2] - timesS[i]);
            return Math.abs(values[i] * (1 - share) + values[i + 2] * share - values[i + 1]);
        });
        return StatUtils.percentile(distances, 50) / (0.6745 * Math.sqrt(1.5));
    }

    /**
     * Linear interpolation between points in rising order of x. Outside their range it returns the nearest end value.
     */
    public static double interpolated(double[] x, double[] y, double at) {
        return x.length == 1
                ? y[0]
                : new LinearInterpolator().interpolate(x, y).value(Math.max(x[0], Math.min(x[x.length - 1], at)));
    }
}
