package org.flowverifier.metrology.acoustic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.analysis.polynomials.PolynomialFunction;
import org.flowverifier.metrology.acoustic.internal.SettledRun;
import org.flowverifier.metrology.series.Columns;
import org.flowverifier.metrology.uncertainty.CurveFit;
import org.flowverifier.metrology.uncertainty.Estimate;

/**
 * The time for which the gas flowed, from the two kinks in the pressure. A valve acts late, and a regulator takes time to
 * start and to stop. So a curve is fitted on each side of each change, leaving the change out. The two curves cross at the
 * moment of a sudden change that would have passed the same amount of gas.
 *
 * @param noiseS the standard uncertainty of the duration that the gauge's noise causes
 * @param transientS how much the duration changes if twice as much of the start and the stop is left out
 */
record FlowTiming(double startS, double stopS, double noiseS, double transientS) {
    /** The span of each curve. A longer one would have less noise, but would need a higher degree. */
    private static final double WINDOW_S = 10;

    /** A slow logger gets a longer window, so that it holds this many readings. */
    private static final int WINDOW_ROWS = 12;

    private static final int FEWEST_ROWS = 6;
    private static final int MOST_POINTS = 50;
    private static final int PASSES = 3;

    /** The gap that is left out is doubled up to this many times, for a slow regulator. */
    private static final int DOUBLINGS = 2;

    /** A parabola has less noise. A cubic is needed for a fast flow, whose pressure bends more. */
    private static final int PARABOLA = 2;

    private static final int CUBIC = 3;

    /** If a short flow leaves room for one gap only, the start and the stop are taken to be uncertain by this share of it. */
    private static final double UNCHECKED_SHARE = 0.1;

    /** The slopes on the two sides must differ by so much that the kink's time is known to this share of the gap. */
    private static final double VAGUEST_SHARE = 0.5;

    /** The time that is left out before and after an order to the valve. */
    private record Gap(double beforeS, double afterS) {}

    double durationS() {
        return stopS - startS;
    }

    /**
     * The timing of the degree and the gap that give the least uncertainty. It is absent if the pressure has no clear kink
     * soon after each order.
     */
    static Optional<FlowTiming> of(SettledRun run) {
        double openS = run.shutS() - run.openedS();
        double shortestGapS = Math.min(BlowDown.VALVE_SETTLING_S, openS / 4);
        List<FlowTiming> checked = new ArrayList<>();
        List<FlowTiming> unchecked = new ArrayList<>();
        for (int degree = PARABOLA; degree <= CUBIC; degree++) {
            Optional<FlowTiming> narrower = Optional.empty();
            double gapS = shortestGapS;
            for (int i = 0; i <= DOUBLINGS && gapS <= openS / 2; i++, gapS *= 2) {
                // Without valve states the change may have begun earlier than it seems, so the gap widens on both
                // sides.
                double leadS = run.modes().get(0).run().valvesKnown() ? 0 : gapS - shortestGapS;
                Optional<FlowTiming> timing = withGap(run, new Gap(leadS, gapS), degree);
                timing.ifPresent(unchecked::add);
                if (narrower.isPresent() && timing.isPresent()) {
                    checked.add(narrower.get()
                            .withTransient(Math.abs(
                                    narrower.get().durationS() - timing.get().durationS())));
                }
                narrower = timing;
            }
        }
        return (checked.isEmpty() ? unchecked : checked)
                .stream().min(Comparator.comparingDouble(timing -> Math.hypot(timing.noiseS, timing.transientS)));
    }

    /** The noise that the timing will have, judged from the flow's start alone. */
    static Optional<Double> expectedNoiseS(SettledRun soFar, double nowS) {
        // The stop will be timed as well as the start, and the check on both has the noise of the wider gap.
        var gap = new Gap(0, 2 * BlowDown.VALVE_SETTLING_S);
        return kink(soFar.pressuresPa(), Double.NEGATIVE_INFINITY, soFar.openedS(), gap, nowS, PARABOLA)
                .map(start -> Math.sqrt(2) * start.standardUncertainty());
    }

    /** All four curves have one degree, so that their errors at the start and at the stop largely cancel. */
    private static Optional<FlowTiming> withGap(SettledRun run, Gap gap, int degree) {
        Columns pressuresPa = run.pressuresPa();
        return kink(pressuresPa, Double.NEGATIVE_INFINITY, run.openedS(), gap, run.shutS() - gap.beforeS, degree)
                .flatMap(start -> kink(
                                pressuresPa,
                                run.openedS() + gap.afterS,
                                run.shutS(),
                                gap,
                                Double.POSITIVE_INFINITY,
                                degree)
                        .map(stop -> new FlowTiming(
                                start.value(),
                                stop.value(),
                                Math.hypot(start.standardUncertainty(), stop.standardUncertainty()),
                                UNCHECKED_SHARE * gap.afterS)));
    }

    private FlowTiming withTransient(double seconds) {
        return new FlowTiming(startS, stopS, noiseS, seconds);
    }

    private static Optional<Estimate> kink(
            Columns pressuresPa, double earliestS, double orderS, Gap gap, double latestS, int degree) {
        double gapS = gap.afterS;
        double leftEndS = orderS - gap.beforeS;
        double windowS = Math.max(WINDOW_S, WINDOW_ROWS * pressuresPa.durationS() / pressuresPa.size());
        Columns left = pressuresPa
                .between(Math.max(earliestS, leftEndS - windowS), leftEndS)
                .binned(MOST_POINTS);
        Columns right = pressuresPa
                .between(orderS + gapS, Math.min(latestS, orderS + gapS + windowS))
                .binned(MOST_POINTS);
        if (left.size() < FEWEST_ROWS || right.size() < FEWEST_ROWS) {
            return Optional.empty();
        }
        double levelPa = left.get(1, left.size() - 1);
        double kinkS = orderS;
        // Newton's method. Each pass fits about the last estimate, so the constant terms give the curves' distance
        // there.
        for (int pass = 1; ; pass++) {
            List<Estimate> before = curve(left, kinkS, levelPa, degree);
            List<Estimate> after = curve(right, kinkS, levelPa, degree);
            double bendPaPerS = after.get(1).value() - before.get(1).value();
            kinkS -= (after.get(0).value() - before.get(0).value()) / bendPaPerS;
            double noiseS =
                    Math.hypot(after.get(0).standardUncertainty(), before.get(0).standardUncertainty())
                            / Math.abs(bendPaPerS);
            if (!(Math.abs(kinkS - orderS - gapS / 2) < gapS + noiseS && noiseS < VAGUEST_SHARE * gapS)) {
                return Optional.empty();
            } else if (pass == PASSES) {
                return Optional.of(Estimate.of(kinkS, noiseS));
            }
        }
    }

    private static List<Estimate> curve(Columns rows, double aboutS, double levelPa, int degree) {
        double[] x = Arrays.stream(rows.column(0)).map(timeS -> timeS - aboutS).toArray();
        double[] y = Arrays.stream(rows.column(1))
                .map(pressurePa -> pressurePa - levelPa)
                .toArray();
        return CurveFit.fit(new PolynomialFunction.Parametric(), x, y, new double[degree + 1]);
    }
}
