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
