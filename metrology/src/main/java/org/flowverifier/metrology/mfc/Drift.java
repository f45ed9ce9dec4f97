package org.flowverifier.metrology.mfc;

import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.uncertainty.LineFit;

/**
 * The drift of an MFC's error at one flow.
 *
 * @param baseline the mean error on the first day with results
 * @param perDay the drift rate; absent until there are results from three days
 * @param daysLeft the time until the trend reaches the tolerance; absent unless the trend is statistically significant
 */
public record Drift(double baseline, double latest, Optional<Estimate> perDay, Optional<Double> daysLeft) {
    private static final double NEAR_SHARE = 0.8;
    private static final double NOTICE_DAYS = 30;
    private static final int LATEST_DAYS = 20;

    /** Nominal flows that differ by at most this fraction count as the same setpoint. */
    public static final double SAME_FLOW_FRACTION = 0.02;

    public record Offset(double day, double value) {}

    /**
     * The errors must be in time order. Those from one day are averaged, and the trend is fitted to the last 20 days
     * that have results.
     */
    public static Drift of(List<Offset> errors, double tolerance) {
        List<Offset> days = dailyMeans(errors);
        Offset last = errors.stream()
                .reduce((earlier, later) -> Math.floor(later.day) >= Math.floor(earlier.day) ? later : earlier)
                .orElseThrow();
        Optional<LineFit> line = trend(recent(days));
        return new Drift(
                days.get(0).value,
                last.value,
                line.map(LineFit::slope),
                line.filter(fit ->
                                Math.abs(fit.slope().value()) > 3 * fit.slope().standardUncertainty())
                        .map(fit -> Math.max(
                                0,
                                (Math.copySign(tolerance, fit.slope().value())
                                                - fit.at(last.day).value())
                                        / fit.slope().value())));
    }

    /**
     * Whether the latest error has reached 80 % of the tolerance, or the trend will reach the tolerance within 30 days.
     */
    public boolean needsAttention(double tolerance) {
        return Math.abs(latest) >= NEAR_SHARE * tolerance
                || daysLeft.filter(days -> days <= NOTICE_DAYS).isPresent();
    }

    /** Whether a nominal flow is so near another that both count as the same setpoint. */
    public static boolean isSameFlow(double flow, double other) {
        return Math.abs(flow / other - 1) <= SAME_FLOW_FRACTION;
    }

    /** The two ends of the trend line that {@link #of} fits. Empty if there is no trend. */
    public static List<Offset> trendEnds(List<Offset> errors) {
        List<Offset> days = recent(dailyMeans(errors));
        return trend(days).stream()
                .flatMap(line -> Stream.of(days.get(0), days.get(days.size() - 1))
                        .map(end -> new Offset(end.day, line.at(end.day).value())))
                .toList();
    }

    private static List<Offset> dailyMeans(List<Offset> errors) {
        return errors.stream()
                .collect(Collectors.groupingBy(error -> Math.floor(error.day), TreeMap::new, Collectors.toList()))
                .values()
                .stream()
                .map(day -> new Offset(
                        day.stream().mapToDouble(Offset::day).average().orElseThrow(),
                        day.stream().mapToDouble(Offset::value).average().orElseThrow()))
                .toList();
    }

    private static List<Offset> recent(List<Offset> days) {
        return days.subList(Math.max(0, days.size() - LATEST_DAYS), days.size());
    }

    private static Optional<LineFit> trend(List<Offset> days) {
        return days.size() < 3
                ? Optional.empty()
                : Optional.of(LineFit.ordinary(
                        days.stream().mapToDouble(Offset::day).toArray(),
                        days.stream().mapToDouble(Offset::value).toArray()));
    }
}
