package org.flowverifier.metrology.rateofrise.internal;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.flowverifier.metrology.rateofrise.Trace;

/** The quantization steps of a digital gauge, which matter when the pressure hardly changes. */
public final class GaugeSteps {
    private GaugeSteps() {}

    /**
     * Whether most readings repeat the previous one, which means that there is too little noise to dither the steps.
     */
    public static boolean areUndithered(Trace readings) {
        return changesPa(readings).count() < readings.size() / 2;
    }

    /**
     * The standard uncertainty that undithered steps add to any mean of these readings; 0 if there are no such steps.
     */
    public static double uncertaintyPa(Trace readings) {
        return areUndithered(readings) ? changesPa(readings).min().orElse(0) / Math.sqrt(12) : 0;
    }

    private static DoubleStream changesPa(Trace readings) {
        return IntStream.range(1, readings.size())
                .mapToDouble(i -> Math.abs(readings.pressurePa(i) - readings.pressurePa(i - 1)))
                .filter(changePa -> changePa > 0);
    }
}
