package org.flowverifier.controller.report.internal;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.flowverifier.controller.result.internal.DetailLabel;
import org.flowverifier.controller.result.internal.Rounded;
import org.flowverifier.metrology.Words;

/** Writes numbers, times and verdicts as a printed page shows them. */
final class Typeset {
    private static final Pattern POWER = Pattern.compile("e(-?\\d+)");
    private static final String DIGITS = "-0123456789";
    private static final String RAISED = "⁻⁰¹²³⁴⁵⁶⁷⁸⁹";
    private static final DateTimeFormatter MINUTES =
            DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm", Locale.ROOT).withZone(ZoneOffset.UTC);

    private Typeset() {}

    /** Gives the digits a true minus sign, and a power of ten in place of an e. */
    static String number(String digits) {
        return POWER.matcher(digits)
                .replaceAll(power -> " × 10"
                        + power.group(1)
                                .chars()
                                .mapToObj(digit -> String.valueOf(RAISED.charAt(DIGITS.indexOf(digit))))
                                .collect(Collectors.joining()))
                .replace('-', '−');
    }

    /** A figure without an uncertainty, such as a setpoint. */
    static String exact(double value) {
        return number(Words.digits(value, 6));
    }

    static String decimals(double value, int places) {
        return number(BigDecimal.valueOf(value)
                .setScale(places, RoundingMode.HALF_EVEN)
                .toPlainString());
    }

    /** A value with its uncertainty and its unit, as in (100.399 ± 0.040) sccm. */
    static String interval(Rounded figure, String unit) {
        String both = number(figure.interval("±"));
        boolean needsBrackets = !unit.isEmpty()
                && figure.exponent() == 0
                && !figure.uncertainty().isEmpty();
        return ((needsBrackets ? "(" + both + ")" : both) + " " + unit).strip();
    }

    /** The unit, with the figure's power of ten in front of it. A table then shows only the figure's digits. */
    static String scaledUnit(Rounded figure, String unit) {
        return (figure.exponent() == 0 ? unit : number("e" + figure.exponent()) + " " + unit).strip();
    }

    /** An error in percent, with its sign, rounded to its uncertainty. */
    static String error(double percent, double uncertaintyPercent) {
        return number(Rounded.plain(percent, uncertaintyPercent).signed().value());
    }

    static String uncertainty(double uncertainty) {
        return number(Rounded.plain(0, uncertainty).uncertainty());
    }

    /** A tolerance in percent. It has two decimals, or as many more as give it three digits. */
    static String tolerance(double percent) {
        return "±" + decimals(percent, percent > 0 ? Math.max(2, 2 - (int) Math.floor(Math.log10(percent))) : 2);
    }

    static String unit(String ascii) {
        return new DetailLabel("", ascii).typesetUnit();
    }

    static String time(Instant time) {
        return MINUTES.format(time) + " UTC";
    }

    /** The time from first to last. It gives the date only once if both are on one day. */
    static String period(Instant first, Instant last) {
        String from = MINUTES.format(first);
        if (from.equals(MINUTES.format(last))) {
            return time(first);
        }
        return from + " to " + (day(first).equals(day(last)) ? time(last).replaceFirst("\\S+ ", "") : time(last));
    }

    static LocalDate day(Instant time) {
        return LocalDate.ofInstant(time, ZoneOffset.UTC);
    }

    /** A name such as rate-of-rise or conditional-pass, in words and with a capital letter. */
    static String words(String name) {
        return name.isEmpty()
                ? name
                : name.substring(0, 1).toUpperCase(Locale.ROOT)
                        + name.substring(1).replace('-', ' ');
    }

    static String count(long count, String noun) {
        return count + " " + noun + (count == 1 ? "" : "s");
    }
}
