package org.flowverifier.controller.plot.internal;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The range, the ticks and the title of a chart's horizontal axis. */
public record Scale(String title, double low, double high, List<Tick> ticks) {
    private static final int MOST_TIME_TICKS = 4;
    private static final double DAY_S = 86_400;

    /** From a minute to a fortnight. Longer steps are whole months. */
    private static final long[] STEPS_S = {
        60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200, 86_400, 172_800, 345_600, 604_800, 1_209_600
    };

    private static final int[] STEPS_MONTHS = {1, 2, 3, 6, 12, 24, 60, 120, 1200};

    public record Tick(double value, String label) {}

    public static Scale linear(String title, double low, double high) {
        var axis = new Axis(low, high, 0, 1);
        return new Scale(
                title,
                low,
                high,
                Arrays.stream(axis.ticks())
                        .mapToObj(tick -> new Tick(tick, axis.label(tick)))
                        .toList());
    }

    /** An axis of times, whose values are {@link #days}. Its ticks are at round times or dates, in UTC. */
    public static Scale ofTimes(Instant first, Instant last) {
        long marginS = Math.max(60, Duration.between(first, last).toSeconds() / 16);
        Instant low = first.minusSeconds(marginS);
        Instant high = last.plusSeconds(marginS);
        long spanS = Duration.between(low, high).toSeconds();
        for (long stepS : STEPS_S) {
            if (spanS < MOST_TIME_TICKS * stepS) {
                Stream<Instant> times = Stream.iterate(
                        Instant.ofEpochSecond(Math.floorDiv(low.getEpochSecond(), stepS) * stepS),
                        time -> time.plusSeconds(stepS));
                return stepS < DAY_S
                        ? of(
                                "Time (UTC), from " + LocalDate.ofInstant(first, ZoneOffset.UTC),
                                low,
                                high,
                                times,
                                "HH:mm")
                        : of("Date (UTC)", low, high, times, "uuuu-MM-dd");
            }
        }
        int months = Arrays.stream(STEPS_MONTHS)
                .filter(step -> spanS < MOST_TIME_TICKS * step * 30.5 * DAY_S)
                .findFirst()
                .orElse(12_000);
        Stream<Instant> starts = Stream.iterate(
                        LocalDate.ofInstant(low, ZoneOffset.UTC).withDayOfYear(1), day -> day.plusMonths(months))
                .map(day -> day.atStartOfDay(ZoneOffset.UTC).toInstant());
        return of("Date (UTC)", low, high, starts, "uuuu-MM");
    }

    /** The days since 1970. */
    public static double days(Instant time) {
        return time.getEpochSecond() / DAY_S;
    }

    private static Scale of(String title, Instant low, Instant high, Stream<Instant> times, String pattern) {
        DateTimeFormatter format =
                DateTimeFormatter.ofPattern(pattern, Locale.ROOT).withZone(ZoneOffset.UTC);
        return new Scale(
                title,
                days(low),
                days(high),
                times.takeWhile(time -> !time.isAfter(high))
                        .filter(time -> !time.isBefore(low))
                        .map(time -> new Tick(days(time), format.format(time)))
                        .toList());
    }
}
