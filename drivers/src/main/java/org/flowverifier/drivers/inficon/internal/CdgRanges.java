package org.flowverifier.drivers.inficon.internal;

import java.util.Arrays;
import java.util.stream.DoubleStream;

/** The full scales that a CDG's frame can name, from INFICON's protocol description tira49e1-a. */
public final class CdgRanges {
    public static final double PA_PER_TORR = 101_325.0 / 760;
    /** One type of gauge has 32767 counts instead, so its steps are slightly finer. */
    public static final int COUNTS_AT_FULL_SCALE = 32_000;

    private static final double[] MANTISSAS = {1, 1.1, 2, 2.5, 5};
    private static final double[] POWERS_OF_TEN = {1e-3, 1e-2, 1e-1, 1, 1e1, 1e2, 1e3, 1e4};

    private CdgRanges() {}

    /** Every full scale, lowest first. */
    public static DoubleStream allPa() {
        return Arrays.stream(POWERS_OF_TEN)
                .flatMap(power -> Arrays.stream(MANTISSAS).map(mantissa -> mantissa * power * PA_PER_TORR));
    }

    /** NaN for a code that is not defined. */
    static double fullScaleTorr(int mantissaCode, int exponentCode) {
        return mantissaCode < MANTISSAS.length && exponentCode < POWERS_OF_TEN.length
                ? MANTISSAS[mantissaCode] * POWERS_OF_TEN[exponentCode]
                : Double.NaN;
    }
}
