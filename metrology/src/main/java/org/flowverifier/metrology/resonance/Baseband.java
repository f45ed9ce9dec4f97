package org.flowverifier.metrology.resonance;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexUtils;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;
import org.flowverifier.metrology.InputException;

/** A signal's complex amplitude relative to a fixed centre frequency, sampled at equal time steps from 0. */
public record Baseband(double centreHz, double stepS, List<Complex> values) {
    public double durationS() {
        return stepS * values.size();
    }

    /**
     * The frequency of the strongest tone in a real signal. The resolution is about the reciprocal of the signal's
     * duration.
     */
    public static double strongestHz(double[] signal, double rateHz, double lowestHz, double highestHz) {
        Complex[] spectrum = new FastFourierTransformer(DftNormalization.STANDARD)
                .transform(
                        Arrays.copyOf(signal, 2 * Integer.highestOneBit(Math.max(1, signal.length - 1))),
                        TransformType.FORWARD);
        double binHz = rateHz / spectrum.length;
        return binHz
                * IntStream.range((int) Math.ceil(lowestHz / binHz), (int) (Math.min(highestHz, rateHz / 2) / binHz))
                        .boxed()
                        .max(Comparator.comparingDouble(i -> spectrum[i].abs()))
                        .orElseThrow(() -> new InputException(
                                "The signal is too short, or sampled too slowly, to hold a tone of that frequency."));
    }

    /** The Fourier transform at one frequency. */
    Complex transform(double frequencyHz) {
        Complex turn = ComplexUtils.polar2Complex(1, -2 * Math.PI * (frequencyHz - centreHz) * stepS);
        Complex sum = Complex.ZERO;
        for (int i = values.size() - 1; i >= 0; i--) {
            sum = sum.multiply(turn).add(values.get(i));
        }
        return sum.multiply(stepS);
    }

    /**
     * The magnitude spectrum in order of rising frequency, with the centre frequency in the middle. The last third of
     * the record is tapered to zero.
     */
    double[] spectrum() {
        Complex[] padded = new Complex[8 * Integer.highestOneBit(values.size())];
        Arrays.setAll(
                padded,
                i -> i >= values.size()
                        ? Complex.ZERO
                        : values.get(i)
                                .multiply(Math.pow(
                                        Math.sin(Math.PI / 2 * Math.min(1, 3 - 3.0 * i / values.size())), 2)));
        Complex[] bins = new FastFourierTransformer(DftNormalization.STANDARD).transform(padded, TransformType.FORWARD);
        return IntStream.range(0, bins.length)
                .mapToDouble(i -> bins[(i + bins.length / 2) % bins.length].abs() * stepS)
                .toArray();
    }

    double[] sizes() {
        return values.stream().mapToDouble(Complex::abs).toArray();
    }
}
