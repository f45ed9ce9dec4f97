package org.flowverifier.metrology.mfc;

import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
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

    public record Offset(double day, double value) {}

    /**
     * The errors must be in time order. Those from one day are averaged, and the trend is fitted to the last 20 days
     * that have results.
     */
    public static Drift of(List<Offset> errors, double tolerance) {
        List<List<Offset>> days = List.copyOf(errors.stream()
                .collect(Collectors.groupingBy(error -> Math.floor(error.day), TreeMap::new, Collectors.toList()))
                .values());
        ToDoubleFunction<List<Offset>> meanError =
                day -> day.stream().mapToDouble(Offset::value).average().orElseThrow();
        List<List<Offset>> recent = days.subList(Math.max(0, days.size() - LATEST_DAYS), days.size());
        List<Offset> lastDay = days.get(days.size() - 1);
        Offset last = lastDay.get(lastDay.size() - 1);
        Optional<LineFit> line = Optional.of(recent)
                .filter(some -> some.size() >= 3)
                .map(some -> LineFit.ordinary(
                        some.stream()
                                .mapToDouble(day -> day.stream()
                                        .mapToDouble(Offset::day)
                                        .average()
                                        .orElseThrow())
                                .toArray(),
                        some.stream().mapToDouble(meanError).toArray()));
        return new Drift(
                meanError.applyAsDouble(days.get(0)),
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
}
