package org.flowverifier.metrology.series;

import java.util.OptionalDouble;
import org.flowverifier.metrology.series.internal.Quantization;

/**
 * The quantization error in the rise of a series. When a reading climbs by nearly a whole number of steps per sample,
 * the residuals of a fit vanish although its slope is wrong, so the fit cannot reveal this error.
 */
public final class Rounding {
    private Rounding() {}

    /** The standard uncertainty of the rise from the first value to the last; absent if the series never changes. */
    public static OptionalDouble uncertainty(double[] timesS, double[] values) {
        return new Quantization(timesS, values).riseUncertainty();
    }

    /** Whether evenly sampled values lie on a straight line, apart from their quantization. */
    public static boolean explainsResiduals(double[] timesS, double[] values) {
        return new Quantization(timesS, values).explainsResiduals();
    }
}
