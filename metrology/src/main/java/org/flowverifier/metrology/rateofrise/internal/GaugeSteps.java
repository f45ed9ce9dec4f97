package org.flowverifier.metrology.rateofrise.internal;

import org.flowverifier.metrology.rateofrise.Trace;
import org.flowverifier.metrology.series.internal.Quantization;

/** The quantization steps of a digital gauge, which matter when the pressure hardly changes. */
public final class GaugeSteps {
    private GaugeSteps() {}

    /**
     * Whether most readings repeat the previous one, which means that there is too little noise to dither the steps.
     */
    public static boolean areUndithered(Trace readings) {
        int changes = 0;
        for (int i = 1; i < readings.size() && changes < readings.size() / 2; i++) {
            changes += Math.abs(readings.pressurePa(i) - readings.pressurePa(i - 1)) > 0 ? 1 : 0;
        }
        return changes < readings.size() / 2;
    }

    /**
     * The standard uncertainty that undithered steps add to any mean of these readings; 0 if there are no such steps.
     */
    public static double uncertaintyPa(Trace readings) {
        return areUndithered(readings) ? Quantization.smallestChange(readings.pressuresPa()) / Math.sqrt(12) : 0;
    }
}
