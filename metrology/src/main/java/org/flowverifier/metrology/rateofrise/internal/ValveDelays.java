package org.flowverifier.metrology.rateofrise.internal;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.linear.SingularMatrixException;
import org.apache.commons.math3.stat.regression.OLSMultipleLinearRegression;
import org.apache.commons.math3.util.MathArrays;
import org.flowverifier.metrology.rateofrise.Fill;
import org.flowverifier.metrology.rateofrise.Pulse;
import org.flowverifier.metrology.rateofrise.Trace;
import org.flowverifier.metrology.uncertainty.Estimate;

/**
 * The inlet valve's opening and closing delays in one fill, measured from the kinks in the pressure. A delay that the
 * readings do not reveal has a large uncertainty.
 */
public record ValveDelays(Estimate openingS, Estimate shuttingS) {
    /** The standard uncertainty of each opening or closing time from one fill to the next, unless the kinks show more. */
    public static final double JITTER_S = 0.5e-3;

    /**
     * A kink is searched for between these times, relative to the valve command. Pneumatic valves take 20 to 120 ms.
     */
    private static final double EARLIEST_S = -0.1;

    private static final double LATEST_S = 0.2;
    /** The fitted readings extend this far beyond the search interval. */
    private static final double MARGIN_S = 0.25;

    private static final double COARSE_STEP_S = 5e-3;
    private static final double FINE_STEP_S = 0.5e-3;
    /** After a kink the gas's temperature settles and trapped gas enters, with time constants between these. */
    private static final List<Double> TRANSIENTS_S = List.of(0.07, 0.3);
    /** The uncertainty due to the model of these transients, and the relative uncertainty of the gauge's lag. */
    private static final double MODEL_S = 2e-3;

    private static final double LAG_UNCERTAINTY_SHARE = 0.1;
    private static final int MIN_POINTS = 20;
    /** A delay with a larger uncertainty than this is not applied, because the command's time is just as good. */
    private static final double USEFUL_S = 0.02;

    private static final Estimate UNKNOWN = Estimate.of(0, LATEST_S);

    /** The pulse's times must be those of the valve commands. */
    public static ValveDelays of(Pulse pulse, double gaugeResponseS) {
        Trace fill = pulse.fill().readings();
        return new ValveDelays(
                delayS(pulse.before(), fill, pulse.fill().startS(), gaugeResponseS),
                delayS(fill, pulse.after(), pulse.shutS(), gaugeResponseS));
    }

    /** Returns the same pulse, with the fill ending when the valve actually closed. */
    public Pulse shutting(Pulse ordered) {
        double shutS = ordered.shutS() + (shuttingS.standardUncertainty() < USEFUL_S ? shuttingS.value() : 0);
        Fill fill = ordered.fill();
        return new Pulse(
                ordered.before(),
                new Fill(fill.startS(), fill.startPa(), fill.readings().between(Double.NEGATIVE_INFINITY, shutS)),
                shutS,
                0,
                ordered.after().between(shutS, Double.POSITIVE_INFINITY));
    }

    private static Estimate delayS(Trace before, Trace after, double orderS, double lagS) {
        Trace earlier = before.between(orderS + EARLIEST_S - MARGIN_S, orderS);
        Trace later = after.between(Math.nextUp(orderS), orderS + LATEST_S + MARGIN_S);
        if (earlier.size() < MIN_POINTS / 2 || later.size() < MIN_POINTS / 2) {
            return UNKNOWN;
        }
        double[] timesS = Arrays.stream(MathArrays.concatenate(earlier.timesS(), later.timesS()))
                .map(timeS -> timeS - orderS)
                .toArray();
        double[] pressuresPa = MathArrays.concatenate(earlier.pressuresPa(), later.pressuresPa());
        DoubleUnaryOperator squares = delayS -> squares(timesS, pressuresPa, delayS, lagS);
        NavigableMap<Double, Double> profile = new TreeMap<>();
        scan(profile, squares, EARLIEST_S, LATEST_S, COARSE_STEP_S);
        double roughS = least(profile);
        scan(profile, squares, roughS - COARSE_STEP_S, roughS + COARSE_STEP_S, FINE_STEP_S);
        double bestS = least(profile);
        // The delays that fit within three standard deviations of the best.
        double limit = squares.applyAsDouble(bestS) * (1 + 9.0 / (timesS.length - 7));
        double furthestS = profile.entrySet().stream()
                .filter(tried -> tried.getValue() <= limit)
                .mapToDouble(tried -> Math.abs(tried.getKey() - bestS))
                .max()
                .orElse(LATEST_S);
        return Double.isFinite(limit) && bestS > EARLIEST_S && bestS < LATEST_S - COARSE_STEP_S
                ? Estimate.of(bestS, Math.hypot(furthestS / 2, Math.hypot(MODEL_S, LAG_UNCERTAINTY_SHARE * lagS)))
                : UNKNOWN;
    }

    private static void scan(
            Map<Double, Double> profile, DoubleUnaryOperator squares, double fromS, double toS, double stepS) {
        for (int i = 0; fromS + i * stepS <= toS; i++) {
            profile.put(fromS + i * stepS, squares.applyAsDouble(fromS + i * stepS));
        }
    }

    private static double least(Map<Double, Double> profile) {
        return Collections.min(profile.entrySet(), Map.Entry.comparingByValue()).getKey();
    }

    /**
     * The residual sum of squares for a kink at the given time. The model is a parabola, plus a change of slope and
     * transients after the kink, all as read by a gauge with a first-order lag.
     */
    private static double squares(double[] timesS, double[] pressuresPa, double kinkS, double lagS) {
        double[][] shapes = Arrays.stream(timesS)
                .mapToObj(timeS -> {
                    double sinceS = Math.max(0, timeS - kinkS);
                    double lagging = lagS > 0 ? Math.exp(-sinceS / lagS) : 0;
                    return DoubleStream.concat(
                                    DoubleStream.of(timeS, timeS * timeS, sinceS - lagS * (1 - lagging)),
                                    TRANSIENTS_S.stream().mapToDouble(ownS -> {
                                        // The formula is singular where the two time constants are equal.
                                        double timeConstantS = Math.abs(ownS / lagS - 1) < 0.01 ? 1.05 * ownS : ownS;
                                        return 1
                                                - (timeConstantS * Math.exp(-sinceS / timeConstantS) - lagS * lagging)
                                                        / (timeConstantS - lagS);
                                    }))
                            .toArray();
                })
                .toArray(double[][]::new);
        var regression = new OLSMultipleLinearRegression();
        regression.newSampleData(pressuresPa, shapes);
        try {
            return regression.calculateResidualSumOfSquares();
        } catch (SingularMatrixException noReadingsAfterTheKink) {
            return Double.POSITIVE_INFINITY;
        }
    }
}
