package org.flowverifier.metrology.uncertainty;

import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/**
 * A least-squares line, described by its value at the mean x and its slope. The errors of those two are uncorrelated.
 */
public record LineFit(double meanX, Estimate height, Estimate slope) {
    /** The blocks are few enough that their noise is mostly independent, and many enough to estimate that noise. */
    private static final int BLOCKS = 32;

    /** Fits a line on the assumption of independent residuals. Requires at least three points. */
    public static LineFit ordinary(double[] x, double[] y) {
        if (x.length < 3 || x.length != y.length) {
            throw new IllegalArgumentException("A line fit needs three or more pairs");
        }
        var regression = new SimpleRegression();
        for (int i = 0; i < x.length; i++) {
            regression.addData(x[i], y[i]);
        }
        double meanX = StatUtils.mean(x);
        double meanY = StatUtils.mean(y);
        double slope = regression.getSlope();
        // The library's sum of squared errors is lost to cancellation when the scatter is a millionth of the rise.
        int degrees = x.length - 2;
        double variance = StatUtils.sumSq(residuals(x, y, meanX, meanY, slope)) / degrees;
        return new LineFit(
                meanX,
                new Estimate(meanY, Math.sqrt(variance / x.length), degrees),
                new Estimate(slope, Math.sqrt(variance / regression.getXSumSquares()), degrees));
    }

    /**
     * Fits the same line to a time series whose residuals may be correlated. The uncertainty comes from the scatter of
     * block means, which accounts for all correlation shorter than a block. The remaining correlation between blocks is
     * modelled as first-order autoregressive. The uncertainty is never less than that of {@link #ordinary}.
     */
    public static LineFit correlated(double[] x, double[] y) {
        LineFit line = ordinary(x, y);
        double[] blockX = Series.blockMeans(x, BLOCKS);
        double[] blockY = Series.blockMeans(y, BLOCKS);
        LineFit blocks = ordinary(blockX, blockY);
        int count = blockX.length;
        double seen = Series.lagOneCorrelation(
                residuals(blockX, blockY, blocks.meanX, blocks.height.value(), blocks.slope.value()));
        // Subtracting a fitted line biases the correlation r low by about (2 + 4 r) / n.
        double correlation = Math.max(0, Math.min(0.95, seen + (2 + 4 * seen) / count));
        double blocksPerIndependent = Math.min(count, (1 + correlation) / (1 - correlation));
        double error = blocks.slope.standardUncertainty() * Math.sqrt(blocksPerIndependent);
        double degrees = Math.min(count - 2, Math.max(2, count / blocksPerIndependent - 2));
        double plainError = line.slope.standardUncertainty();
        double widening = plainError == 0 ? 1 : Math.max(1, error / plainError);
        return new LineFit(
                line.meanX,
                new Estimate(line.height.value(), widening * line.height.standardUncertainty(), degrees),
                new Estimate(line.slope.value(), widening * plainError, degrees));
    }

    /** The line's value at x. */
    public Estimate at(double x) {
        return new Estimate(
                height.value() + slope.value() * (x - meanX),
                Math.hypot(height.standardUncertainty(), slope.standardUncertainty() * (x - meanX)),
                slope.degreesOfFreedom());
    }

    private static double[] residuals(double[] x, double[] y, double meanX, double meanY, double slope) {
        double[] residuals = new double[x.length];
        for (int i = 0; i < x.length; i++) {
            residuals[i] = y[i] - meanY - slope * (x[i] - meanX);
        }
        return residuals;
    }
}
