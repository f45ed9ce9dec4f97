package org.flowverifier.controller.logs;

/**
 * A logarithmic gauge law: a reading x means 10^(slope x + offset), and is valid between {@code lowest} and {@code
 * highest}.
 */
record LogLaw(double slope, double offset, double lowest, double highest) {
    /** No real pressure, in any unit, is more decades away from 1 than this. */
    private static final double MAX_DECADES = 19;

    static LogLaw unbounded(double slope) {
        return new LogLaw(slope, 0, -MAX_DECADES / slope, MAX_DECADES / slope);
    }

    /** NaN outside the range, where a gauge signals a fault or the end of its range. */
    double at(double reading) {
        return reading >= lowest && reading <= highest ? Math.pow(10, slope * reading + offset) : Double.NaN;
    }

    boolean isPlausible() {
        return slope != 0
                && lowest < highest
                && Math.abs(slope * lowest + offset) <= MAX_DECADES
                && Math.abs(slope * highest + offset) <= MAX_DECADES;
    }

    /** The same law, for a column in which a reading of 1 represents the given voltage. */
    LogLaw in(double volts) {
        return new LogLaw(slope * volts, offset, lowest / volts, highest / volts);
    }
}
