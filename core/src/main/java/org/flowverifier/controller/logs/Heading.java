package org.flowverifier.controller.logs;

import java.text.Normalizer;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.flowverifier.metrology.units.Dimension;
import org.flowverifier.metrology.units.Unit;

/**
 * A column heading, parsed into its parts.
 *
 * @param name the text that remains without the unit and the factor
 * @param symbol the unit as it is written
 * @param decades for a column of logarithms, the number of decades per unit of the reading; otherwise 0
 * @param isRelative whether its unit is marked as a gauge pressure
 * @param unitConflict the reason why the unit that was found may be incomplete or ambiguous
 */
record Heading(
        String text,
        String name,
        Optional<Unit> unit,
        String symbol,
        ScaleFactor factor,
        double decades,
        boolean isRelative,
        Optional<String> unitConflict) {
    private static final int LONGEST = 200;
    private static final Pattern SUPERSCRIPT = Pattern.compile("[⁺⁻⁰¹²³⁴-⁹]+");
    private static final Pattern LOGARITHM = Pattern.compile(
            "(?is)(log ?10|lg|ln)\\s*(?:\\(((?:[^()]|\\([^()]*\\))*)\\)|(?=p\\d?\\b|pressure|druck))(.*)");
    private static final Pattern ABSOLUTE =
            Pattern.compile("(?i)\\(a\\)|,?\\s*(?<!\\p{L})abs(olute?)?(?!\\p{L})\\.?|(?<=bar|pa|torr|psi)( a|abs)\\b");
    private static final Pattern RELATIVE = Pattern.compile(
            "(?i)(?<=bar|psi|\\b[hkm]?pa)(?<!\\d ?(m?bar|psi|[hkm]?pa))[ ,-]*(g|ü|gauge|gage|rel|relative?|vac)(?!\\p{L})\\.?"
                    + "|(?<=psi)d\\b|[(\\[](g|ü|gauge|gage)[)\\]](?=.*(bar|psi|pa|torr))"
                    + "|(?<=(bar|psi|pa|torr)[)\\]]?\\s?)[(\\[](g|ü|gauge|gage)[)\\]]");
    private static final Pattern EMPTY_BRACKETS = Pattern.compile("[(\\[]\\s*[)\\]]");
    private static final Pattern LAST_WORD = Pattern.compile("(?s)(.*?)([^\\s,/()\\[\\]]+)([\\s/]+)");

    private static final List<Spelling> SPELLINGS = List.of(
            new Spelling("（", "("),
            new Spelling("）", ")"),
            new Spelling("_", " "),
            new Spelling("₁₀", "10"),
            new Spelling("\\*\\*", "^"),
            new Spelling("[−–]", "-"),
            new Spelling("[·⋅∙]|\\\\cdot", "*"),
            new Spelling("\\s*\\^(?:\\s*[({]([+-]?\\d+)[)}]|\\s*([+-]\\d)|(\\d))", "^$1$2$3"),
            new Spelling("\\$", ""),
            new Spelling("(?<![\\p{L}\\d.])\\.(?=\\d)", "0."),
            new Spelling("\\\\times|(?<=\\d)x(?=10\\^)", "×"),
            // A degree sign often arrives garbled.
            new Spelling("(Â°|[\uFFFD?ø])(?=[CF]\\b)", "°"),
            new Spelling("(?i)(deg|°)[ .]*(?=[CFK]$)", " °"),
            // mL min^-1 is mL/min.
            new Spelling("(?<=[\\p{L}3])[ *.]+(s|min|h|m?[lL])\\^?-1\\b", "/$1"),
            new Spelling("(?<=g)[ *.]+([cd]?m)\\^?-3\\b", "/$13"));

    private record Spelling(Pattern written, String plain) {
        Spelling(String written, String plain) {
            this(Pattern.compile(written), plain);
        }
    }

    static Heading of(String heading) {
        String text = heading.length() > LONGEST ? "" : normalized(heading);
        Matcher logarithm = LOGARITHM.matcher(text);
        double decades = 0;
        if (logarithm.matches()) {
            decades = logarithm.group(1).equalsIgnoreCase("ln") ? Math.log10(Math.E) : 1;
            text = (logarithm.group(2) == null ? "" : logarithm.group(2)) + logarithm.group(3);
        }
        // Each recognized part is replaced by spaces, so that the other parts keep their positions.
        List<ScaleFactor.Token> tokens = ScaleFactor.tokens(text);
        String rest = text;
        for (ScaleFactor.Token token : tokens) {
            rest = blanked(rest, token.start(), token.end());
        }
        boolean relative = RELATIVE.matcher(rest).find();
        rest = blanked(blanked(blanked(rest, RELATIVE), ABSOLUTE), EMPTY_BRACKETS);
        List<UnitSpan> spans = UnitSpan.findAll(rest);
        Optional<UnitSpan> last = spans.stream().reduce((first, second) -> second);
        ScaleFactor factor = ScaleFactor.of(text, tokens, last);
        if (last.isEmpty()) {
            return new Heading(heading, tidy(rest), Optional.empty(), "", factor, decades, relative, Optional.empty());
        }
        UnitSpan span = last.get();
        String before = rest.substring(0, span.start());
        String after = rest.substring(span.end());
        String symbol = rest.substring(span.start(), span.end());
        boolean part = isPartOfLargerUnit(before, span.unit(), after);
        return new Heading(
                heading,
                tidy(part ? rest : before.replaceFirst("(/|\\bin)\\s*$", "") + after),
                part ? Optional.empty() : Optional.of(span.unit()),
                symbol,
                factor,
                decades,
                relative,
                part
                        ? Optional.of("has a unit of another quantity, such as a rate")
                        : unitConflict(rest, spans, symbol));
    }

    /** Whether a cell belongs in a row of units. */
    static boolean isUnit(String cell) {
        return of("q [" + cell + "]").unit.isPresent() || isFactor(cell);
    }

    /** Whether a cell contains only a scale factor. A plain number does not count, because it would be a reading. */
    static boolean isFactor(String cell) {
        if (cell.isEmpty() || Numbers.isNumber(cell)) {
            return false;
        }
        Heading heading = of("q [" + cell + "]");
        return heading.unit.isEmpty() && heading.name.equals("q") && !heading.factor.equals(ScaleFactor.NONE);
    }

    boolean measures(Dimension dimension) {
        return unit.filter(found -> found.dimension() == dimension).isPresent();
    }

    private static String normalized(String heading) {
        String text = SUPERSCRIPT
                .matcher(heading)
                .replaceAll(digits -> "^" + Normalizer.normalize(digits.group(), Normalizer.Form.NFKC));
        for (Spelling spelling : SPELLINGS) {
            text = spelling.written.matcher(text).replaceAll(spelling.plain);
        }
        return text.strip();
    }

    /** Whether the unit is only part of a compound unit, like the s in mbar/s or the mbar in [mbar]/s. */
    private static boolean isPartOfLargerUnit(String before, Unit unit, String after) {
        boolean underUnit = before.matches("(?s).*[)\\]]\\s*/\\s*[(\\[]?")
                && !UnitSpan.findAll(before.replaceFirst("\\s*/\\s*[(\\[]?$", ""))
                        .isEmpty();
        if (underUnit || after.matches("(?is)\\s*[)\\]]\\s*([/^*]|per\\b).*") || before.matches("(?is).*\\bper\\s+")) {
            return true;
        }
        Matcher word = LAST_WORD.matcher(before);
        if (!word.matches() || (unit.dimension() != Dimension.TIME && unit.dimension() != Dimension.VOLUME_FLOW)) {
            return false;
        }
        boolean underSlash = word.group(3).contains("/") && !word.group(1).isBlank();
        return !word.group(2).matches("(?i)in|min")
                && (word.group(2).length() > 1 || underSlash)
                && Unit.find(word.group(2))
                        .filter(other -> other.dimension() != unit.dimension())
                        .isPresent();
    }

    private static Optional<String> unitConflict(String text, List<UnitSpan> spans, String symbol) {
        UnitSpan own = spans.get(spans.size() - 1);
        String before = text.substring(0, own.start());
        Matcher word = LAST_WORD.matcher(before);
        // A single letter may be a detached prefix. The exceptions are a letter before a slash, which is the quantity's
        // symbol, and "T m K", which is a mean temperature.
        if (word.matches()
                && word.group(2).length() == 1
                && word.group(3).isBlank()
                && own.unit().dimension() != Dimension.TEMPERATURE
                && Unit.find(word.group(2) + symbol.replace(' ', '/'))
                        .filter(joined -> joined.dimension() == own.unit().dimension())
                        .isPresent()) {
            return Optional.of("has a lone \"" + word.group(2) + "\" before its unit, which may be a prefix");
        }
        String name = before.replaceFirst("[\\s(\\[/]*$", "");
        boolean second = Stream.concat(spans.stream(), UnitSpan.inLastWords(name).stream())
                // A unit that follows a number gives a range or an interval, as in Baratron 10 Torr [mbar].
                .filter(other -> !text.substring(0, other.start()).matches("(?s).*(?<![\\p{L}\\d])[\\d.]+\\s*"))
                .filter(other -> other.end() - other.start() > 1 || spans.contains(other))
                .anyMatch(other -> other.unit().dimension() == own.unit().dimension()
                        && !other.unit().equals(own.unit()));
        return second ? Optional.of("has two different units") : Optional.empty();
    }

    private static String tidy(String name) {
        return EMPTY_BRACKETS
                .matcher(name)
                .replaceAll(" ")
                .replaceAll("\\s+", " ")
                .replaceAll("^[ ,]+|[ ,/]+$", "");
    }

    private static String blanked(String text, int start, int end) {
        return text.substring(0, start) + " ".repeat(end - start) + text.substring(end);
    }

    private static String blanked(String text, Pattern part) {
        return part.matcher(text).replaceAll(found -> " ".repeat(found.group().length()));
    }
}
