package org.flowverifier.drivers;

/**
 * Tells when a free-running converter finished each result, on the host's clock. Its oscillator may be 1 % off and a
 * poll sees it only to a millisecond, so a line is fitted to the times at which results were seen: by least squares at
 * first, then with a fading memory (an alpha-beta filter), which follows the oscillator's drift.
 */
final class ConversionClock {
    private static final int LONGEST_MEMORY = 3000;

    /** With fewer results than this, the data sheet's period is more accurate than a fitted one. */
    private static final int FEWEST_FOR_PERIOD = 8;

    private double periodNs;
    private long wholeNs;
    private double fractionNs;
    private int memory;

    ConversionClock(double nominalPeriodNs) {
        periodNs = nominalPeriodNs;
    }

    /** Adds a result that was seen at about this time. Returns how many results were missed since the last one. */
    long observe(long seenNs) {
        double sinceNs = (double) (seenNs - wholeNs) - fractionNs;
        long periods = Math.max(1, Math.round(sinceNs / periodNs));
        // A gap longer than the memory cannot be bridged: the number of periods in it is uncertain.
        if (memory == 0 || periods > memory) {
            long missed = memory == 0 ? 0 : periods - 1;
            wholeNs = seenNs;
            fractionNs = 0;
            memory = 1;
            return missed;
        }
        memory = Math.min(LONGEST_MEMORY, memory + 1);
        double errorNs = sinceNs - periods * periodNs;
        double weight = 1.0 / memory / (memory + 1);
        fractionNs += periods * periodNs + 2 * (2 * memory - 1) * weight * errorNs;
        periodNs += memory < FEWEST_FOR_PERIOD ? 0 : 6 * weight * errorNs;
        wholeNs += (long) fractionNs;
        fractionNs %= 1;
        return periods - 1;
    }

    long timeNs() {
        return wholeNs;
    }
}
