package org.flowverifier.realtime.feedback;

/**
 * Generates a cosine and a sine by repeated rotation. Call {@link #set} regularly, so that rounding errors do not
 * accumulate.
 */
public final class Oscillator {
    private double cos = 1;
    private double sin;
    private double stepCos = 1;
    private double stepSin;

    public void set(double phaseRad, double stepRad) {
        cos = Math.cos(phaseRad);
        sin = Math.sin(phaseRad);
        stepCos = Math.cos(stepRad);
        stepSin = Math.sin(stepRad);
    }

    public void advance() {
        double next = cos * stepCos - sin * stepSin;
        sin = sin * stepCos + cos * stepSin;
        cos = next;
    }

    public double cos() {
        return cos;
    }

    double sin() {
        return sin;
    }

    /** Wraps an angle into the range from -pi to pi. */
    public static double wrap(double angleRad) {
        return angleRad - 2 * Math.PI * Math.rint(angleRad / (2 * Math.PI));
    }
}
