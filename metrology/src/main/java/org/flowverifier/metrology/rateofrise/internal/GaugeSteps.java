package org.flowverifier.metrology.rateofrise.internal;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.flowverifier.metrology.rateofrise.Trace;

/** The steps in which a digital gauge reports a pressure that hardly moves. */
public final class GaugeSteps {
    private GaugeSteps() {}

    /** Whether most readings repeat the last, so that there is too little noise to average the steps out. */
    public static boolean areBare(Trace readings) {
        return changesPa(readings).count() < readings.size() / 2;
    }

    /** The standard uncertainty that bare steps give to any mean of these readings; 0 if they show none. */
    public static double uncertaintyPa(Trace readings) {
        return areBare(readings) ? changesPa(readings).min().orElse(0) / Math.sqrt(12) : 0;
    }

    private static DoubleStream changesPa(Trace readings) {
        return IntStream.range(1, readings.size())
                .mapToDouble(i -> Math.abs(readings.pressurePa(i) - readings.pressurePa(i - 1)))
                .filter(changePa -> changePa > 0);
    }
}
