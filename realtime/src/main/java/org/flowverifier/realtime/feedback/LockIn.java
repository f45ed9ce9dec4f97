package org.flowverifier.realtime.feedback;

import java.util.Arrays;

/**
 * A lock-in amplifier. It mixes a signal with a reference and passes the result through four equal low-pass poles,
 * which gives the complex amplitude of the selected mode.
 */
public final class LockIn {
    private static final int POLES = 4;

    /**
     * A tiny offset that stops the filter's state from decaying into subnormal numbers, which are slow to compute with.
     */
    private static final double FLOOR = 1e-30;

    private final double[] real = new double[POLES];
    private final double[] imaginary = new double[POLES];
    private double share;

    /** The time until the step response is within 0.1 % of its final value. */
    public static double settlingS(double bandwidthHz) {
        return 13 / (2 * Math.PI * bandwidthHz);
    }

    /** The share of its amplitude with which a tone passes, at this distance from the reference's frequency. */
    public static double gainAt(double offsetHz, double bandwidthHz) {
        return Math.pow(1 + Math.pow(offsetHz / bandwidthHz, 2), -POLES / 2.0);
    }

    static double delayS(double bandwidthHz) {
        return POLES / (2 * Math.PI * bandwidthHz);
    }

    /** Resets the filter, and places each pole at the given bandwidth. */
    public void restart(double bandwidthHz, double rateHz) {
        share = -Math.expm1(-2 * Math.PI * bandwidthHz / rateHz);
        Arrays.fill(real, 0);
        Arrays.fill(imaginary, 0);
    }

    public void add(double sample, Oscillator reference) {
        double re = 2 * sample * reference.cos() + FLOOR;
        double im = -2 * sample * reference.sin() + FLOOR;
        for (int i = 0; i < POLES; i++) {
            real[i] += share * (re - real[i]);
            imaginary[i] += share * (im - imaginary[i]);
            re = real[i];
            im = imaginary[i];
        }
    }

    /** Adds one sample for each value of the reference. The state stays in local variables, which is much faster. */
    void add(double[] samples, int from, double[] cos, double[] sin) {
        double weight = share;
        double re0 = real[0];
        double re1 = real[1];
        double re2 = real[2];
        double re3 = real[3];
        double im0 = imaginary[0];
        double im1 = imaginary[1];
        double im2 = imaginary[2];
        double im3 = imaginary[3];
        for (int i = 0; i < cos.length; i++) {
            double twice = 2 * samples[from + i];
            re0 += weight * (twice * cos[i] + FLOOR - re0);
            im0 += weight * (-twice * sin[i] + FLOOR - im0);
            re1 += weight * (re0 - re1);
            im1 += weight * (im0 - im1);
            re2 += weight * (re1 - re2);
            im2 += weight * (im1 - im2);
            re3 += weight * (re2 - re3);
            im3 += weight * (im2 - im3);
        }
        real[0] = re0;
        real[1] = re1;
        real[2] = re2;
        real[3] = re3;
        imaginary[0] = im0;
        imaginary[1] = im1;
        imaginary[2] = im2;
        imaginary[3] = im3;
    }

    public double real() {
        return real[POLES - 1];
    }

    public double imaginary() {
        return imaginary[POLES - 1];
    }

    public double amplitude() {
        return Math.sqrt(real() * real() + imaginary() * imaginary());
    }

    public double phaseRad() {
        return Math.atan2(imaginary(), real());
    }
}
