package org.flowverifier.controller.cli.internal.common;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.Words;
import picocli.CommandLine.ITypeConverter;

/**
 * Reads the values of {@code --since} and {@code --until}. Both limits are inclusive, in whole seconds, as the times of
 * results are. Days, and times without an offset, are in UTC.
 */
public final class TimeLimits {
    /** The limits that exclude nothing. Their years have four digits, so they also compare correctly as text. */
    public static final Instant EARLIEST = Instant.parse("0000-01-01T00:00:00Z");

    public static final Instant LATEST = Instant.parse("9999-12-31T23:59:59Z");

    /** The forms that are accepted, for help texts and messages. */
    public static final String FORMS =
            "2026-03-04, 2026-03-04T10:15 (UTC), today, yesterday, or a time ago such as 12h, 7d or 4w";

    private static final Pattern AGO =
            Pattern.compile("(\\d{1,4}) ?(min|minutes?|h|hours?|d|days?|w|weeks?|y|years?)(?: ago)?");

    /** The converter for {@code --since}: a day counts from its first second. */
    public static final class Since implements ITypeConverter<Instant> {
        @Override
        public Instant convert(String text) {
            return since(text, Instant.now());
        }
    }

    /** The converter for {@code --until}: a day counts up to its last second. */
    public static final class Until implements ITypeConverter<Instant> {
        @Override
        public Instant convert(String text) {
            return until(text, Instant.now());
        }
    }

    private record Span(Instant first, Instant last) {
        static Span of(LocalDate day) {
            Instant first = day.atStartOfDay(ZoneOffset.UTC).toInstant();
            return new Span(first, first.plus(Duration.ofDays(1)).minusSeconds(1));
        }

        static Span of(Instant moment) {
            Instant second = moment.truncatedTo(ChronoUnit.SECONDS);
            return new Span(second, second);
        }
    }

    private TimeLimits() {}

    public static Instant since(String text, Instant now) {
        return clamp(span(text, now).first());
    }

    public static Instant until(String text, Instant now) {
        return clamp(span(text, now).last());
    }

    private static Span span(String typed, Instant now) {
        String text = typed.strip().toLowerCase(Locale.ROOT);
        OffsetDateTime clock = now.atOffset(ZoneOffset.UTC);
        Matcher ago = AGO.matcher(text);
        if (ago.matches()) {
            return Span.of(clock.minus(Long.parseLong(ago.group(1)), unit(ago.group(2)))
                    .toInstant());
        }
        try {
            return switch (text) {
                case "now" -> Span.of(now);
                case "today" -> Span.of(clock.toLocalDate());
                case "yesterday" -> Span.of(clock.toLocalDate().minusDays(1));
                default -> text.contains(":") ? Span.of(moment(text)) : Span.of(LocalDate.parse(text));
            };
        } catch (DateTimeException unreadable) {
            throw new InputException(Words.quote(typed) + " is not a date or a time. Write " + FORMS + ".", unreadable);
        }
    }

    private static Instant moment(String text) {
        String iso = text.replace(' ', 'T');
        return iso.matches(".*:\\d\\d.*[z+-].*")
                ? OffsetDateTime.parse(iso).toInstant()
                : LocalDateTime.parse(iso).toInstant(ZoneOffset.UTC);
    }

    private static ChronoUnit unit(String word) {
        return switch (word.charAt(0)) {
            case 'm' -> ChronoUnit.MINUTES;
            case 'h' -> ChronoUnit.HOURS;
            case 'd' -> ChronoUnit.DAYS;
            case 'w' -> ChronoUnit.WEEKS;
            default -> ChronoUnit.YEARS;
        };
    }

    private static Instant clamp(Instant time) {
        return time.isBefore(EARLIEST) ? EARLIEST : time.isAfter(LATEST) ? LATEST : time;
    }
}
