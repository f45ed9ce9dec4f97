package org.flowverifier.metrology.series;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.polynomials.PolynomialFunction;
import org.apache.commons.math3.stat.StatUtils;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.uncertainty.CurveFit;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.uncertainty.LineFit;
import org.flowverifier.metrology.uncertainty.Series;

/**
 * Checks that gas accumulated at a constant rate. The span is divided into 4 parts and then into 16, or into fewer if
 * it has few points. After allowing for noise, the flow in a quarter may differ from the mean by the expanded
 * uncertainty, and the flow in a sixteenth by four times that. The caller must leave the fit's own term out of that
 * uncertainty, because an unsteady flow inflates it and would widen its own limit.
 */
public final class Steadiness {
    private static final int MIN_POINTS_IN_A_PART = 3;
    private static final double NOISE_SIGMAS = 4.5;

    /**
     * Correlated residuals may enlarge the noise estimate by at most this factor. More than that is an oscillating
     * flow.
     */
    private static final double MAX_WIDENING = 3;

    private Steadiness() {}

    /**
     * Returns the reason why the flow is not steady, or nothing if it is steady.
     *
     * @param thermometerRelative how much the temperature error may change within the span, relative to T. It affects
     *     all the gas already collected
     * @param roundingMol the uncertainty of the whole rise that is due to the gauge's resolution
     */
    public static Optional<String> objection(
            double[] timesS,
            double[] amountsMol,
            double relativeExpanded,
            double thermometerRelative,
            double roundingMol) {
        double whole = LineFit.ordinary(timesS, amountsMol).slope().value();
        int coarse = Math.min(4, timesS.length / MIN_POINTS_IN_A_PART);
        for (int parts : timesS.length >= 16 * 8 ? List.of(coarse, 16) : List.of(coarse)) {
            List<LineFit> lines = IntStream.range(0, parts)
                    .mapToObj(i -> LineFit.ordinary(Series.part(timesS, i, parts), Series.part(amountsMol, i, parts)))
                    .toList();
            // The median is used because a jump within one part inflates that part's own uncertainty.
            double noise = StatUtils.percentile(
                    IntStream.range(0, parts)
                            .mapToDouble(i -> noise(Series.part(timesS, i, parts), Series.part(amountsMol, i, parts)))
                            .toArray(),
                    50);
            double partS = (timesS[timesS.length - 1] - timesS[0]) / parts;
            for (LineFit line : lines) {
                double thermometer = 2 * thermometerRelative * line.height().value() / partS;
                double allowed = Math.hypot(relativeExpanded * whole * Math.max(1, parts / 4), thermometer)
                        + NOISE_SIGMAS * Math.max(noise, roundingMol / partS);
                double departure = line.slope().value() - whole;
                if (Math.abs(departure) > allowed) {
                    return Optional.of(Words.format(
                            "The flow is not steady within its uncertainty: near %.1f s it is %+.3f %% from its mean, where %.3f %% is allowed, "
                                    + "and its trend over the span is %+.3f %%.",
                            line.meanX(),
                            100 * departure / whole,
                            100 * allowed / whole,
                            100 * trend(timesS, amountsMol).value()));
                }
            }
        }
        return Optional.empty();
    }

    private static double noise(double[] timesS, double[] amountsMol) {
        return Math.min(
                LineFit.correlated(timesS, amountsMol).slope().standardUncertainty(),
                MAX_WIDENING * LineFit.ordinary(timesS, amountsMol).slope().standardUncertainty());
    }

    /** The change in flow from start to end, as a fraction of the mean flow, from a quadratic fit. */
    public static Estimate trend(double[] timesS, double[] amountsMol) {
        double halfS = (timesS[timesS.length - 1] - timesS[0]) / 2;
        double[] x = Arrays.stream(timesS).map(t -> (t - timesS[0]) / halfS - 1).toArray();
        List<Estimate> parabola = CurveFit.fit(new PolynomialFunction.Parametric(), x, amountsMol, 0, 0, 0);
        return parabola.get(2).times(4 / parabola.get(1).value());
    }
}
