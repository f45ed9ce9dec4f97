package org.flowverifier.controller.mfc.internal;

import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.flowverifier.controller.host.WallClock;
import org.flowverifier.controller.journal.internal.DailyError;
import org.flowverifier.metrology.mfc.Drift;
import org.flowverifier.metrology.uncertainty.Estimate;

/**
 * An MFC's errors at one flow, in the journal's order. Results from a time when the clock was not set are left out of
 * the trend.
 */
public final class ErrorHistory {
    private static final double DAY_S = 86_400;
    private static final int TREND_DAYS = 20;

    private record Key(boolean dated, long day) {}

    private final Map<Key, DailyError> days = new HashMap<>();
    private long lastNumber;
    private double latestPercent;
    private boolean latestIsDated;

    public ErrorHistory(List<DailyError> earlier) {
        earlier.forEach(this::merge);
    }

    /** Adds a result that is later than all the others. Its warnings say whether the clock had been set. */
    public ErrorHistory add(Instant time, List<String> warnings, double errorPercent) {
        double day = time.getEpochSecond() / DAY_S;
        boolean dated = day >= DailyError.FIRST_PLAUSIBLE_DAY && !warnings.contains(WallClock.WARNING);
        merge(new DailyError(dated, (long) day, lastNumber + 1, lastNumber + 1, 1, day, errorPercent));
        latestPercent = errorPercent;
        latestIsDated = dated;
        return this;
    }

    /**
     * The drift, after at least one call of {@link #add}. If the clock has never been set, the first results are still
     * used as the baseline.
     */
    public Drift drift(double tolerancePercent) {
        List<DailyError> dated = days.values().stream()
                .filter(DailyError::dated)
                .sorted(Comparator.comparingLong(DailyError::lastNumber))
                .toList();
        DailyError first = Collections.min(
                dated.isEmpty() ? days.values() : dated, Comparator.comparingLong(DailyError::firstNumber));
        Optional<Drift> trend = Optional.of(dated)
                .filter(some -> !some.isEmpty())
                .map(some -> Drift.of(
                        some.stream()
                                .skip(Math.max(0, some.size() - TREND_DAYS))
                                .map(DailyError::mean)
                                .toList(),
                        tolerancePercent));
        return new Drift(
                first.mean().value(),
                latestPercent,
                trend.flatMap(Drift::perDay),
                trend.flatMap(found -> daysLeft(found, tolerancePercent)));
    }

    /**
     * If the latest result has no trustworthy time, it cannot be placed on the trend line. The days left are then
     * counted from its own error, at the trend's slope.
     */
    private Optional<Double> daysLeft(Drift trend, double tolerancePercent) {
        return latestIsDated
                ? trend.daysLeft()
                : trend.daysLeft()
                        .flatMap(unused -> trend.perDay())
                        .map(Estimate::value)
                        .map(slope -> Math.max(0, (Math.copySign(tolerancePercent, slope) - latestPercent) / slope));
    }

    private void merge(DailyError more) {
        days.merge(new Key(more.dated(), more.day()), more, DailyError::plus);
        lastNumber = Math.max(lastNumber, more.lastNumber());
    }
}
