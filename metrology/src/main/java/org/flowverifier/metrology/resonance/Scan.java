package org.flowverifier.metrology.resonance;

import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.analysis.ParametricUnivariateFunction;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.exception.MathIllegalArgumentException;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.uncertainty.CurveFit;
import org.flowverifier.metrology.uncertainty.Estimate;

/** A frequency response, which is fitted with the Lorentzian A g / (g + i (f - f_N)) + B. A and B are complex. */
public record Scan(List<Point> points) {
    private static final int MIN_POINTS = 7;
    private static final int SWEPT_POINTS_A_SIDE = 24;

    /** The in-phase and quadrature response at one frequency. The quadrature may have either sign. */
    public record Point(double frequencyHz, Complex response) {}

    /**
     * The response to a sweep that began and ended in silence. The points are no closer than the record's frequency
     * resolution.
     */
    public static Scan of(Baseband microphone, Baseband loopback, double centreHz, double halfSpanHz) {
        int half = (int) Math.min(SWEPT_POINTS_A_SIDE, halfSpanHz * microphone.durationS());
        return new Scan(IntStream.rangeClosed(-half, half)
                .mapToDouble(i -> centreHz + halfSpanHz * i / Math.max(1, half))
                .mapToObj(hertz -> new Point(hertz, microphone.transform(hertz).divide(loopback.transform(hertz))))
                .toList());
    }

    /**
     * How far from the centre the response is usable: the drive must be strong there, and the response well above its
     * background.
     */
    public static double halfSpanHz(Baseband microphone, Baseband loopback) {
        double centreHz = microphone.centreHz();
        double drive = loopback.transform(centreHz).abs();
        double top = microphone.transform(centreHz).abs() / drive;
        DoublePredicate usable = hertz -> loopback.transform(hertz).abs() > 0.3 * drive
                && microphone.transform(hertz).divide(loopback.transform(hertz)).abs() > 0.2 * top;
        double halfHz = 1 / microphone.durationS();
        while (halfHz < 0.02 * centreHz && usable.test(centreHz - halfHz) && usable.test(centreHz + halfHz)) {
            halfHz *= 1.1;
        }
        return halfHz;
    }

    public Resonance fit() {
        if (points.size() < MIN_POINTS) {
            throw new InputException("A scan needs " + MIN_POINTS + " frequencies or more across the resonance.");
        }
        Point top = Collections.max(points, Comparator.comparingDouble(point -> point.response.abs()));
        DoubleSummaryStatistics span =
                points.stream().mapToDouble(Point::frequencyHz).summaryStatistics();
        DoubleSummaryStatistics upper = points.stream()
                .filter(point -> point.response.abs() > 0.7 * top.response.abs())
                .mapToDouble(Point::frequencyHz)
                .summaryStatistics();
        double widthHz = Math.max(upper.getMax() - upper.getMin(), (span.getMax() - span.getMin()) / points.size()) / 2;
        double turning = points.stream()
                .mapToDouble(point -> -Math.signum(point.frequencyHz - top.frequencyHz)
                        * point.response.divide(top.response).getImaginary())
                .sum();
        // The data are scaled by the initial guesses. Each point takes two rows: its real part, then its imaginary
        // part.
        double[] rows = IntStream.range(0, 2 * points.size()).asDoubleStream().toArray();
        double[] parts = points.stream()
                .map(point -> point.response.divide(top.response))
                .flatMapToDouble(value -> DoubleStream.of(value.getReal(), value.getImaginary()))
                .toArray();
        List<Estimate> fit;
        try {
            fit = CurveFit.fit(
                    new Shape(points, top.frequencyHz, widthHz), rows, parts, 0, turning < 0 ? -1 : 1, 1, 0, 0, 0);
        } catch (MathIllegalStateException | MathIllegalArgumentException diverged) {
            throw new InputException(noResonance(), diverged);
        }
        Estimate offsetHz = fit.get(0).times(widthHz);
        double frequencyHz = top.frequencyHz + offsetHz.value();
        if (!(fit.get(1).relativeUncertainty() < 0.1 && frequencyHz > span.getMin() && frequencyHz < span.getMax())) {
            throw new InputException(noResonance());
        }
        return new Resonance(
                new Estimate(frequencyHz, offsetHz.standardUncertainty(), offsetHz.degreesOfFreedom()),
                fit.get(1).times(Math.copySign(widthHz, fit.get(1).value())));
    }

    private static String noResonance() {
        return "The scan does not have the shape of one resonance. It must reach past both sides of the peak, while the temperature is steady.";
    }

    private record Shape(List<Point> points, double centreHz, double unitHz) implements ParametricUnivariateFunction {
        @Override
        public double value(double row, double... p) {
            return part(
                    row,
                    new Complex(p[2], p[3])
                            .multiply(p[1])
                            .divide(denominator(row, p))
                            .add(new Complex(p[4], p[5])));
        }

        @Override
        public double[] gradient(double row, double... p) {
            Complex denominator = denominator(row, p);
            Complex shape = denominator.reciprocal().multiply(p[1]);
            Complex scaled = new Complex(p[2], p[3]).divide(denominator);
            return Stream.of(
                            scaled.multiply(shape).multiply(Complex.I),
                            scaled.multiply(Complex.ONE.subtract(shape)),
                            shape,
                            shape.multiply(Complex.I),
                            Complex.ONE,
                            Complex.I)
                    .mapToDouble(slope -> part(row, slope))
                    .toArray();
        }

        private Complex denominator(double row, double[] p) {
            return new Complex(p[1], (points.get((int) row / 2).frequencyHz - centreHz) / unitHz - p[0]);
        }

        private static double part(double row, Complex value) {
            return (int) row % 2 == 0 ? value.getReal() : value.getImaginary();
        }
    }
}
