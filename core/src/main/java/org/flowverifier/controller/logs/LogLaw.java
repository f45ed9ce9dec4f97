package org.flowverifier.controller.logs;

/** A logarithmic reading x stands for 10^(slope x + offset), from its lowest to its highest valid value. */
record LogLaw(double slope, double offset, double lowest, double highest) {
    /** No pressure in any unit is further from 1. */
    private static final double MOST_DECADES = 19;

    static LogLaw unbounded(double slope) {
        return new LogLaw(slope, 0, -MOST_DECADES / slope, MOST_DECADES / slope);
    }

    /** NaN outside the range, where a gauge signals a fault or the end of its range. */
    double at(double reading) {
        return reading >= lowest && reading <= highest ? Math.pow(10, slope * reading + offset) : Double.NaN;
    }

    boolean isPlausible() {
        return slope != 0
                && lowest < highest
                && Math.abs(slope * lowest + offset) <= MOST_DECADES
                && Math.abs(slope * highest + offset) <= MOST_DECADES;
    }

    /** The same law for readings that are in units of so many volts. */
    LogLaw in(double volts) {
        return new LogLaw(slope * volts, offset, lowest / volts, highest / volts);
    }
}
