package org.flowverifier.metrology.rotameter;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.function.DoubleFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The flow parameter at one scale mark, in metres, as a function of the viscosity parameter N: a + b / (1 + (N / c)^d).
 *
 * @param lowestN the lower end of the fitted range of N, which extends to {@code highestN}
 * @param scatter the root mean square of the relative residuals
 */
public record MarkCurve(
        double mark, double a, double b, double c, double d, double lowestN, double highestN, double scatter) {
    private static final int GRID = 40;
    private static final int ZOOMS = 3;
    private static final double MIN_D = 0.2;
    private static final double MAX_D = 4;

    /**
     * Fits the curve without starting values: a and b by linear least squares, and c and d by successively finer grid
     * searches.
     */
    static MarkCurve fit(double mark, double[] n, double[] parametersM) {
        DoubleSummaryStatistics range = Arrays.stream(n).summaryStatistics();
        return best(
                MIN_D,
                MAX_D,
                d -> best(
                        Math.log(range.getMin()) - 5,
                        Math.log(range.getMax()) + 2,
                        logC -> linear(mark, n, parametersM, Math.exp(logC), d, range)));
    }

    double parameterM(double n) {
        return a + b / (1 + Math.pow(n / c, d));
    }

    private static MarkCurve best(double least, double most, DoubleFunction<MarkCurve> trial) {
        double bestAt = least;
        MarkCurve best = trial.apply(least);
        for (int zoom = 0; zoom < ZOOMS; zoom++) {
            double step = (most - least) / GRID * Math.pow(4.0 / GRID, zoom);
            double from = zoom == 0 ? least : bestAt - GRID * step / 2;
            for (int i = 0; i <= GRID; i++) {
                double at = Math.max(least, Math.min(most, from + i * step));
                MarkCurve tried = trial.apply(at);
                if (tried.scatter < best.scatter) {
                    best = tried;
                    bestAt = at;
                }
            }
        }
        return best;
    }

    /** The fit minimises relative residuals, because a graduated cylinder and a stopwatch give relative errors. */
    private static MarkCurve linear(
            double mark, double[] n, double[] y, double c, double d, DoubleSummaryStatistics range) {
        double[] x =
                Arrays.stream(n).map(value -> 1 / (1 + Math.pow(value / c, d))).toArray();
        ToDoubleFunction<IntToDoubleFunction> sum = term -> IntStream.range(0, y.length)
                .mapToDouble(i -> term.applyAsDouble(i) / (y[i] * y[i]))
                .sum();
        double meanX = sum.applyAsDouble(i -> x[i]) / sum.applyAsDouble(i -> 1);
        double b =
                sum.applyAsDouble(i -> (x[i] - meanX) * y[i]) / sum.applyAsDouble(i -> (x[i] - meanX) * (x[i] - meanX));
        double a = sum.applyAsDouble(i -> y[i]) / sum.applyAsDouble(i -> 1) - b * meanX;
        return new MarkCurve(
                mark,
                a,
                b,
                c,
                d,
                range.getMin(),
                range.getMax(),
                Math.sqrt(sum.applyAsDouble(i -> Math.pow(a + b * x[i] - y[i], 2)) / y.length));
    }
}
