package org.flowverifier.controller.logs;

import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.units.Dimension;

/**
 * Checks a heading for parts that could change the meaning of its readings but cannot be applied. All other words are
 * treated as labels.
 */
final class HeadingChecks {
    private static final Pattern DIFFERENCES = pattern("^(d|delta) ?[pt]\\d?$|^[δ∆]|"
            + word("delta|diff(?! ?pump)|differen\\p{L}+")
            + "|^[pt]\\d? ?[-/] ?[pt] ?(\\d|atm|ref|amb)|^[pt]\\d? (- |\\+ ?)\\d|^[pt]\\d?\\+\\d");
    private static final Pattern SPREADS = pattern("^(u|s|σ) ?\\(?[pt]\\d*\\)?$|±|\\+/-|"
            + word("σ|err|error|std|stdev|stddev|sd|sigma|unc|uncert\\p{L}*|deviation|fehler|unsicherheit"));
    /**
     * Units of this size or larger are used for gauge (relative) pressures. With Torr or mbar, the word "gauge" refers
     * to the instrument.
     */
    private static final double MIN_GAUGE_UNIT_PA = 1000;

    private record Rule(Pattern words, BiPredicate<Column, Heading> applies, String meaning) {}

    private static final List<Rule> RULES = List.of(
            new Rule(
                    pattern(word("db(m|v|mv|[uµμ]v?|fs|a|c|spl)?|decibels?")),
                    (column, heading) -> true,
                    "is a level in decibels, and not a linear reading"),
            new Rule(
                    pattern(word("log ?10|log ?p?|logarithm\\p{L}*") + "|(?<!\\p{L})(lg|ln|exp) ?\\(|(?-i: (lg|ln)$)"),
                    (column, heading) -> !column.equals(Column.TIME) && !heading.measures(Dimension.VOLTAGE),
                    "may be a logarithm or an exponential, of an unknown base"),
            new Rule(
                    pattern("\\^|√|^1 ?/ ?\\p{L}|^- ?\\p{L}|" + word("sqrt|squared|inverse|reciprocal")),
                    (column, heading) -> true,
                    "may be a power, a root or a negative of the quantity"),
            new Rule(
                    pattern("/ ?(dt|s|sec|min|h)(?![\\p{L}\\d])"),
                    (column, heading) -> !column.equals(Column.TIME),
                    "may be a rate"),
            new Rule(
                    pattern(
                            "\\d[eE][+-]\\d|^[pt]x10+$|(?<![\\p{L}\\d])10+ ?[x×*](?![\\p{L}\\d])|"
                                    + word(
                                            "milli|micro(?! ?(ion|pirani))|kilo|mega|hecto|centi|deci|(ten|hundred|thousand|million)(th)?s|(times|divided by) \\d+")),
                    (column, heading) -> column.dimension().isPresent(),
                    "may be a factor"),
            new Rule(
                    // Programs that tidy headings turn 10^-4 into 10_4, and 1e-4 into 1e_4.
                    pattern("(?<![\\p{L}\\d-])(10|1e) \\d{1,2}[)\\]]?$"),
                    (column, heading) -> column.dimension().isPresent(),
                    "may be a power of ten that has lost its sign"),
            new Rule(
                    pattern("% ?(of )?(fs|full)"),
                    (column, heading) ->
                            column.dimension().isPresent() && heading.unit().isEmpty(),
                    "is a percentage of a range"),
            new Rule(
                    pattern(word("rel|relative?|overpressure|(über|ueber|unter|relativ)druck")),
                    HeadingChecks::needsAbsolutePressure,
                    "may be a pressure relative to the atmosphere's"),
            new Rule(
                    pattern("^(gau?ge pressure|p ?gau?ge|p g)$"),
                    (column, heading) -> needsAbsolutePressure(column, heading)
                            && heading.unit()
                                    .filter(unit -> unit.scale() >= MIN_GAUGE_UNIT_PA)
                                    .isPresent(),
                    "may be a pressure relative to the atmosphere's"),
            new Rule(
                    DIFFERENCES,
                    (column, heading) -> column.isWall() || needsAbsolutePressure(column, heading),
                    "may be a difference, and not the whole value"),
            new Rule(
                    pattern(word("power|psd|intensity|[mµμu]?w(?=[)\\]]|$)|watts?")),
                    (column, heading) -> column.dimension().isEmpty() && !column.isCount(),
                    "is a power, and not an amplitude"),
            new Rule(
                    pattern("°|" + word("deg|degrees?|rad|radians?|revs?|revolutions?|turns?|kcounts?|rpm")),
                    (column, heading) ->
                            column.dimension().isEmpty() && !heading.name().matches("(?i).*\\b(0|90) ?(°|deg).*"),
                    "is not the plain reading"));

    private HeadingChecks() {}

    /**
     * The reason why the heading cannot be used, worded to complete a sentence that starts with the heading; absent if
     * it can be used.
     */
    static Optional<String> problem(Heading heading, Column column) {
        for (Rule rule : RULES) {
            Matcher found = rule.words.matcher(heading.name());
            if (found.find() && rule.applies.test(column, heading)) {
                return Optional.of("has " + Words.quote(found.group()) + ", which " + rule.meaning);
            }
        }
        if (heading.isRelative() && needsAbsolutePressure(column, heading)) {
            return Optional.of("is a pressure relative to the atmosphere's, and the absolute one is needed");
        } else if (heading.decades() != 0
                && !(heading.measures(Dimension.PRESSURE) && heading.factor().equals(ScaleFactor.NONE))) {
            return Optional.of("is a logarithm, and only that of a pressure in a plain unit can be read");
        } else if (heading.factor().certainty() == ScaleFactor.Certainty.UNKNOWN && !column.hasAnyScale()) {
            return Optional.of("has a number that may multiply the readings, divide them, or only name a range");
        } else if (column.isCount() && heading.unit().isPresent()) {
            return Optional.of("is in " + heading.symbol() + ", and not in counts");
        }
        return heading.unitConflict();
    }

    /** Whether the heading names an uncertainty or a difference, such as dp1 next to p1. */
    static boolean isSecondary(Heading heading) {
        return SPREADS.matcher(heading.name()).find()
                || DIFFERENCES.matcher(heading.name()).find();
    }

    private static boolean needsAbsolutePressure(Column column, Heading heading) {
        return column.equals(Column.PRESSURE) && !heading.measures(Dimension.VOLTAGE);
    }

    private static String word(String choices) {
        return "(?<!\\p{L})(?:" + choices + ")(?!\\p{L})";
    }

    private static Pattern pattern(String regex) {
        return Pattern.compile(regex, Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE);
    }
}
