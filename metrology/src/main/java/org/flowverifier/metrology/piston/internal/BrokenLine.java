package org.flowverifier.metrology.piston.internal;

import java.util.Arrays;
import java.util.Optional;
import org.apache.commons.math3.stat.StatUtils;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.uncertainty.LineFit;
import org.flowverifier.metrology.uncertainty.Series;

/**
 * The least-squares fit of two straight lines that meet at a break point, which is one of the points (segmented regression).
 *
 * @param slopeChange the second line's slope less the first's, with its uncertainty for independent residuals
 * @param wander the standard deviation of the residuals' block means, which includes whatever is slower than noise
 */
record BrokenLine(double breakX, double firstSlope, Estimate slopeChange, double wander) {
    private static final int FEWEST_POINTS_IN_A_LINE = 4;
    private static final int BLOCKS = 32;

    /** It is absent if no break leaves both lines long enough, or if one line with a step in it fits better. */
    static Optional<BrokenLine> fit(double[] x, double[] y, double shortestLine) {
        int count = x.length;
        if (count < 2 * FEWEST_POINTS_IN_A_LINE) {
            return Optional.empty();
        }
        LineFit line = LineFit.ordinary(x, y);
        double[] t = Arrays.stream(x).map(any -> any - line.meanX()).toArray();
        double[] offLine = new double[count];
        Arrays.setAll(offLine, i -> y[i] - line.height().value() - line.slope().value() * t[i]);
        double squares = StatUtils.sumSq(t);

        // Each candidate adds one regressor to the line. Sums over the later points give its fit without a pass of its
        // own.
        double later = 0;
        double sumT = 0;
        double sumTT = 0;
        double sumOff = 0;
        double sumOffT = 0;
        Ramp best = new Ramp(0, 0, 0, 0, 0);
        double bestStepGain = 0;
        for (int i = count - 1; i >= FEWEST_POINTS_IN_A_LINE - 1; i--) {
            if (later > 0) {
                bestStepGain = Math.max(
                        bestStepGain, sumOff * sumOff / (later - later * later / count - sumT * sumT / squares));
            }
            if (later >= FEWEST_POINTS_IN_A_LINE && Math.min(t[i] - t[0], t[count - 1] - t[i]) >= shortestLine) {
                double sum = sumT - t[i] * later;
                double alongT = sumTT - t[i] * sumT;
                double norm = alongT - t[i] * sum - sum * sum / count - alongT * alongT / squares;
                var ramp = new Ramp(t[i], (sumOffT - t[i] * sumOff) / norm, norm, sum / count, alongT / squares);
                best = ramp.gain() > best.gain() ? ramp : best;
            }
            later++;
            sumT += t[i];
            sumTT += t[i] * t[i];
            sumOff += offLine[i];
            sumOffT += offLine[i] * t[i];
        }
        if (!(best.gain() > bestStepGain)) {
            return Optional.empty();
        }
        Ramp ramp = best;
        double[] residuals = new double[count];
        Arrays.setAll(residuals, i -> offLine[i] - ramp.offLineAt(t[i]));
        int degrees = count - 4;
        return Optional.of(new BrokenLine(
                ramp.start + line.meanX(),
                line.slope().value() - ramp.slope * ramp.meanSlope,
                new Estimate(ramp.slope, Math.sqrt(StatUtils.sumSq(residuals) / degrees / ramp.norm), degrees),
                Math.sqrt(StatUtils.variance(Series.blockMeans(residuals, BLOCKS)))));
    }

    /**
     * The regressor max(0, t - start), with its fitted slope.
     *
     * @param norm the sum of its squares, once the line that fits it is taken away
     * @param mean the height of that line
     * @param meanSlope the slope of that line
     */
    private record Ramp(double start, double slope, double norm, double mean, double meanSlope) {
        /** By how much it lowers the sum of squared residuals. */
        double gain() {
            return slope * slope * norm;
        }

        double offLineAt(double t) {
            return slope * (Math.max(0, t - start) - mean - meanSlope * t);
        }
    }
}
