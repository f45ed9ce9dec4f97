package org.flowverifier.drivers;

/**
 * Turns a gauge's voltage into pressure: full scale times (gain x + curvature x^2), less the zero, where x is the
 * voltage over the full-scale voltage.
 *
 * @param divider the gauge's voltage over the converter's
 * @param zeroPa what the gauge reads under vacuum
 */
public record GaugeCalibration(
        double fullScalePa, double fullScaleV, double divider, double zeroPa, double gain, double curvature) {
    /** The converter's internal reference, and so the most that it can read. */
    public static final double REFERENCE_V = 2.5;

    double pressurePa(double converterV) {
        return pressureAtShare(converterV * divider / fullScaleV);
    }

    /** The pressure when the gauge's output is this share of its full scale. A digital gauge uses this form. */
    public double pressureAtShare(double x) {
        return fullScalePa * x * (gain + curvature * x) - zeroPa;
    }

    /** Whether a reading is more than 2 % of full scale below zero, which noise and drift cannot explain. */
    public boolean isFarBelowZero(double pressurePa) {
        return pressurePa < -0.02 * fullScalePa;
    }
}
