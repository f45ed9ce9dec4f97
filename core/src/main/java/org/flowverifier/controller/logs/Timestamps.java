package org.flowverifier.controller.logs;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Parses one column of timestamps, with or without dates, into seconds since the first one. */
final class Timestamps {
    private static final Pattern STAMP = Pattern.compile(
            "(?:(?<date>[\\p{L}\\d][\\p{L}\\d ,./-]{4,24}?\\d)[T ,_]{1,2})?(?<a>\\d{1,3}):(?<b>[0-5]?\\d)(?::(?<c>[0-6]?\\d))?"
                    + "(?:(?:[.,]|:(?=\\d{3}))(?<fraction>\\d{1,9}))? ?(?<half>[AaPp])?\\.?[Mm]?\\.? ?(?:Z|UTC|GMT)?(?<offset>[+-]\\d\\d(?::?\\d\\d)?)?");
    private static final Pattern DATE = Pattern.compile("(\\d{1,4})[-./](\\d{1,2})[-./](\\d{1,4})");
    private static final int DAY_S = 86_400;
    private static final int HOUR_S = 3600;

    private final String heading;
    private String date = "";
    private double rolloversS;
    private double firstS = Double.NaN;
    private double lastS = Double.NaN;

    Timestamps(String heading) {
        this.heading = heading;
    }

    static boolean isStamp(String cell) {
        return cell.indexOf(':') > 0 && STAMP.matcher(cell).matches();
    }

    /** NaN for a cell that holds no time. */
    double parse(String cell) {
        Matcher stamp = STAMP.matcher(cell);
        if (Numbers.isMissing(cell)) {
            return Double.NaN;
        } else if (!stamp.matches()) {
            throw Numbers.refusal(cell, heading, "is not a time such as 23:59:30.1 or 2026-03-04T10:15:00.");
        }
        boolean minutes = stamp.group("c") == null && countsMinutes(stamp, cell);
        int first = Integer.parseInt(stamp.group("a"));
        int hour = stamp.group("half") == null
                ? first
                : first % 12 + (stamp.group("half").equalsIgnoreCase("p") ? 12 : 0);
        int sixtieths = 60 * hour + Integer.parseInt(stamp.group("b"));
        double clockS = (minutes
                        ? sixtieths
                        : 60.0 * sixtieths + Integer.parseInt(Objects.requireNonNullElse(stamp.group("c"), "0")))
                + Double.parseDouble("0." + Objects.requireNonNullElse(stamp.group("fraction"), "0"))
                - offsetS(stamp.group("offset"), cell);
        String day = Objects.requireNonNullElse(stamp.group("date"), "");
        if (!Double.isNaN(lastS) && !day.equals(date)) {
            rolloversS += (double) DAY_S * days(date, day);
        } else if (day.isEmpty()) {
            // A step back from just before the clock's maximum to just after zero is a rollover. Any other step back is
            // a restart, which the caller refuses.
            int periodS = minutes ? HOUR_S : DAY_S;
            rolloversS += rolloversS + clockS + periodS - lastS < periodS / 12.0 ? periodS : 0;
        }
        date = day;
        lastS = rolloversS + clockS;
        firstS = Double.isNaN(firstS) ? lastS : firstS;
        return lastS - firstS;
    }

    private boolean countsMinutes(Matcher stamp, String cell) {
        String hint = heading.toLowerCase(Locale.ROOT);
        if (stamp.group("date") != null || stamp.group("half") != null) {
            return false;
        } else if (stamp.group("fraction") != null || hint.matches(".*(m|min):s.*")) {
            return true;
        } else if (hint.matches(".*h:m.*")) {
            return false;
        }
        throw Numbers.refusal(cell, heading, "could be hours or minutes. Put (hh:mm) or (mm:ss) in the heading.");
    }

    private int offsetS(@Nullable String offset, String cell) {
        try {
            return offset == null ? 0 : ZoneOffset.of(offset).getTotalSeconds();
        } catch (DateTimeException impossible) {
            throw Numbers.refusal(cell, heading, "has no possible time zone.");
        }
    }

    /**
     * The number of days between two dates. Day and month may be in either order, so the smallest positive difference
     * is used. A date with a month's name is assumed to be the next day.
     */
    private static long days(String from, String to) {
        Matcher one = DATE.matcher(from);
        Matcher other = DATE.matcher(to);
        if (!one.matches() || !other.matches()) {
            return 1;
        }
        return Stream.of("123", "321", "312")
                .flatMap(order ->
                        day(one, order).flatMap(start -> day(other, order).map(end -> end - start)).stream())
                .filter(step -> step > 0)
                .min(Long::compare)
                .orElse(-1L);
    }

    /** {@code order} lists the numbers of the regex groups that hold the year, the month and the day. */
    private static Optional<Long> day(Matcher date, String order) {
        int[] parts = order.chars()
                .map(group -> Integer.parseInt(date.group(group - '0')))
                .toArray();
        try {
            return Optional.of(LocalDate.of(parts[0], parts[1], parts[2]).toEpochDay());
        } catch (DateTimeException otherOrder) {
            return Optional.empty();
        }
    }
}
