package org.flowverifier.controller.journal.internal;

import org.flowverifier.metrology.mfc.Drift;

/**
 * The sums of one day's results for one MFC at about one flow.
 *
 * @param dated whether the clock had been set when they were measured
 * @param firstNumber the journal number of the first of them
 * @param lastNumber the journal number of the last
 * @param sumOfDays the sum of their times, in days since 1970
 */
public record DailyError(
        boolean dated,
        long day,
        long firstNumber,
        long lastNumber,
        long count,
        double sumOfDays,
        double sumOfErrorsPercent) {
    /** The day of 2000-01-01. An earlier time cannot be true, whatever the clock claims. */
    public static final long FIRST_PLAUSIBLE_DAY = 10_957;

    public DailyError plus(DailyError other) {
        return new DailyError(
                dated,
                day,
                Math.min(firstNumber, other.firstNumber),
                Math.max(lastNumber, other.lastNumber),
                count + other.count,
                sumOfDays + other.sumOfDays,
                sumOfErrorsPercent + other.sumOfErrorsPercent);
    }

    public Drift.Offset mean() {
        return new Drift.Offset(sumOfDays / (double) count, sumOfErrorsPercent / (double) count);
    }
}
