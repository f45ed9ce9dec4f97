package org.flowverifier.metrology.resonance;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.analysis.ParametricUnivariateFunction;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexUtils;
import org.apache.commons.math3.exception.MathIllegalArgumentException;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.apache.commons.math3.util.MathUtils;
import org.flowverifier.metrology.uncertainty.CurveFit;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.uncertainty.LineFit;

/**
 * Removes one steady tone from a free decay, by fitting both together. It handles hum that is too close to the mode to
 * filter out.
 */
final class HumRemover {
    private static final int MAX_POINTS = 200;
    private static final int DECAY_PARAMETERS = 5;
    /** A tone that beats against the mode fewer times than this during the record cannot be distinguished from it. */
    private static final double MIN_BEATS = 0.05;
    /** A tone is accepted if fitting it reduces the residual power to this fraction or less. */
    private static final double UNEXPLAINED_SHARE = 0.25;

    private HumRemover() {}

    /**
     * Returns the record with the tone subtracted, or unchanged if there is no tone. The decay lies between the two
     * indices.
     */
    static Baseband subtractTone(Baseband heard, int from, int to) {
        int stride = 1 + (to - from) / MAX_POINTS;
        double stepS = stride * heard.stepS();
        List<Complex> points = IntStream.range(0, (to - from) / stride)
                .mapToObj(i -> heard.values().get(from + i * stride))
                .toList();
        var shape = new Shape(stepS);
        try {
            double[] decay = fit(shape, points, roughDecay(points, stepS));
            var rest = new Baseband(0, stepS, shape.residuals(points, decay));
            double toneHz = IntStream.range(-2 * points.size(), 2 * points.size())
                    .mapToObj(i -> i / (4 * rest.durationS()))
                    .max(Comparator.comparingDouble(
                            hertz -> rest.transform(hertz).abs()))
                    .orElseThrow();
            // If the tone is very near the mode, the decay's fit absorbs most of it, and the residuals overstate its
            // offset. Starting values nearer to the mode are therefore tried too.
            double[] both = Stream.of(1.0, 0.3, -0.3)
                    .flatMap(share ->
                            withTone(
                                    shape, points, decay, rest, share * toneHz + (1 - share) * decay[3] / (2 * Math.PI))
                                    .stream())
                    .min(Comparator.comparingDouble(found -> power(shape.residuals(points, found))))
                    .orElse(decay);
            if (both.length == decay.length
                    || Math.abs(both[7] - both[3]) * rest.durationS() < 2 * Math.PI * MIN_BEATS
                    || power(shape.residuals(points, both)) > UNEXPLAINED_SHARE * power(rest.values())) {
                return heard;
            }
            return new Baseband(
                    heard.centreHz(),
                    heard.stepS(),
                    IntStream.range(0, heard.values().size())
                            .mapToObj(i -> heard.values().get(i).subtract(Shape.tone((i - from) * heard.stepS(), both)))
                            .toList());
        } catch (MathIllegalStateException | MathIllegalArgumentException noSuchTone) {
            return heard;
        }
    }

    private static Optional<double[]> withTone(
            Shape shape, List<Complex> points, double[] decay, Baseband rest, double toneHz) {
        Complex size = rest.transform(toneHz).divide(rest.durationS());
        try {
            return Optional.of(fit(
                    shape,
                    points,
                    DoubleStream.concat(
                                    Arrays.stream(decay),
                                    DoubleStream.of(size.getReal(), size.getImaginary(), 2 * Math.PI * toneHz))
                            .toArray()));
        } catch (MathIllegalStateException | MathIllegalArgumentException diverged) {
            return Optional.empty();
        }
    }

    private static double[] roughDecay(List<Complex> points, double stepS) {
        double[] timesS =
                IntStream.range(0, points.size()).mapToDouble(i -> i * stepS).toArray();
        double[] anglesRad = points.stream().mapToDouble(Complex::getArgument).toArray();
        Arrays.setAll(anglesRad, i -> MathUtils.normalizeAngle(anglesRad[i], anglesRad[Math.max(0, i - 1)]));
        LineFit size = LineFit.ordinary(
                timesS,
                points.stream().mapToDouble(point -> Math.log(point.abs())).toArray());
        LineFit angle = LineFit.ordinary(timesS, anglesRad);
        return new double[] {
            size.at(0).value(),
            angle.at(0).value(),
            size.slope().value(),
            angle.slope().value(),
            0
        };
    }

    private static double[] fit(Shape shape, List<Complex> points, double[] start) {
        double[] parts = points.stream()
                .flatMapToDouble(value -> DoubleStream.of(value.getReal(), value.getImaginary()))
                .toArray();
        return CurveFit.fit(
                        shape, IntStream.range(0, parts.length).asDoubleStream().toArray(), parts, start)
                .stream()
                .mapToDouble(Estimate::value)
                .toArray();
    }

    private static double power(List<Complex> values) {
        return values.stream().mapToDouble(value -> value.abs() * value.abs()).sum();
    }

    /**
     * The model exp(p0 + i p1 + (p2 + i p3) t + i p4 t²), plus the tone (p5 + i p6) exp(i p7 t) if there are eight
     * parameters. Each point takes two rows of the fit: its real part, then its imaginary part.
     */
    private record Shape(double stepS) implements ParametricUnivariateFunction {
        static Complex tone(double timeS, double[] p) {
            return p.length > DECAY_PARAMETERS
                    ? new Complex(p[5], p[6]).multiply(new Complex(0, p[7] * timeS).exp())
                    : Complex.ZERO;
        }

        List<Complex> residuals(List<Complex> points, double[] p) {
            return IntStream.range(0, points.size())
                    .mapToObj(i -> points.get(i).subtract(new Complex(value(2.0 * i, p), value(2.0 * i + 1, p))))
                    .toList();
        }

        @Override
        public double value(double row, double... p) {
            double timeS = Math.floor(row / 2) * stepS;
            return part(row, decay(timeS, p).add(tone(timeS, p)));
        }

        @Override
        public double[] gradient(double row, double... p) {
            double timeS = Math.floor(row / 2) * stepS;
            Complex decay = decay(timeS, p);
            double along = part(row, decay);
            double across = part(row, decay.multiply(Complex.I));
            if (p.length == DECAY_PARAMETERS) {
                return new double[] {along, across, along * timeS, across * timeS, across * timeS * timeS};
            }
            Complex unit = ComplexUtils.polar2Complex(1, p[7] * timeS);
            double toneAlong = part(row, unit);
            double toneAcross = part(row, unit.multiply(Complex.I));
            return new double[] {
                along,
                across,
                along * timeS,
                across * timeS,
                across * timeS * timeS,
                toneAlong,
                toneAcross,
                (p[5] * toneAcross - p[6] * toneAlong) * timeS
            };
        }

        private static Complex decay(double timeS, double[] p) {
            return new Complex(p[0] + p[2] * timeS, p[1] + p[3] * timeS + p[4] * timeS * timeS).exp();
        }

        private static double part(double row, Complex value) {
            return (int) row % 2 == 0 ? value.getReal() : value.getImaginary();
        }
    }
}
