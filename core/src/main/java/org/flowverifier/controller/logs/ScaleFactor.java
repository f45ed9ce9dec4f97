package org.flowverifier.controller.logs;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.units.Dimension;

/**
 * A scale factor in a heading. Before the unit, it scales the unit: {@code p / 10^-4 mbar}. Attached to the quantity,
 * it has been applied to the readings: {@code p*1000 [mbar]}. In other positions, authors use it with either meaning.
 *
 * @param value the multiplier for each reading, or the number as written if its meaning is unknown
 */
record ScaleFactor(double value, Certainty certainty) {
    static final ScaleFactor NONE = new ScaleFactor(1, Certainty.CERTAIN);

    private static final String PLAIN = "\\d{1,12}(?:[.,]\\d{1,12})?";
    private static final Pattern TOKEN =
            Pattern.compile("(?:(?<sign>[×*/]|(?<![\\p{L}\\d])[xX])\\s*|(?<![\\p{L}\\d.,^-]))"
                    + "(?:(?:10\\^|10(?=-)|(?<mantissa>1(?:[.,]0+)?|10)?[eE](?=[+-])|(?<digits>10?)[eE])(?<exponent>[+-]?\\d{1,3})"
                    + "|(?<plain>" + PLAIN
                    + "))(?![\\d^]|[.,]\\d|[eE][+-]?\\d)(?<times>\\s*(?:[×*]|x(?= ))(?!\\s*\\d))?");
    private static final Pattern BEFORE_UNIT =
            Pattern.compile("(?s)(?<name>.*?)(?<![\\p{L}\\d.])(?<part>1/)?(?<plain>" + PLAIN + ")(?<gap>\\s*)");
    private static final Pattern QUANTITY = Pattern.compile(
            "(?is)(.*\\s)?([ptqf]\\d?|pressure|druck|time|zeit|temp|temperature?|flow|frequency|density|viscosity)\\s*");
    /** No gauge has a smaller full-scale range than this, in any unit. */
    private static final double MIN_RANGE = 0.01;

    enum Certainty {
        CERTAIN,
        /** The conventional meaning is assumed, and the user is warned. */
        CONVENTIONAL,
        UNKNOWN
    }

    /**
     * A number that is written as a factor.
     *
     * @param sign the operator: x for any multiplication cross, * or /; empty if there is none
     * @param isPower whether it has an exponent
     */
    record Token(int start, int end, String sign, double value, boolean isPower, boolean isClear) {}

    /** Finds the numbers that are written as factors. Other numbers are labels, as in Gauge 2 and Dev1/10. */
    static List<Token> tokens(String text) {
        List<Token> tokens = new ArrayList<>();
        for (Matcher found = TOKEN.matcher(text); found.find(); ) {
            String sign = Objects.requireNonNullElse(found.group("sign"), "").replaceAll("[×X]", "x");
            String plain = found.group("plain");
            boolean leads = found.start() == 0 && found.group("times") != null;
            double value = plain == null ? Double.parseDouble("1e" + found.group("exponent")) : number(plain);
            boolean afterDigit = found.start() > 0
                    && text.substring(0, found.start()).matches("(?s)(.*\\D)?1|.*\\p{L}{2}\\d+|.*[^\\p{L}\\d]\\d+");
            if (plain == null
                    || leads
                    || sign.equals("*")
                    || found.group().startsWith("×")
                    || (sign.equals("x")
                            && (isDecade(value)
                                    || plain.matches(".*[.,].*")
                                    || found.group().startsWith("x ")))
                    || (sign.equals("/")
                            && isDecade(value)
                            && (!afterDigit
                                    || QUANTITY.matcher(text.substring(0, found.start()))
                                            .matches()))) {
                // 10E-3 is often meant as 10^-3, and 1,000 may be one or a thousand.
                boolean clear = !"10".equals(found.group("mantissa"))
                        && !"10".equals(found.group("digits"))
                        && (plain == null || isClear(plain))
                        && value > 1e-30
                        && value < 1e30;
                tokens.add(new Token(found.start(), found.end(), sign, value, plain == null, clear));
            }
        }
        return tokens;
    }

    static ScaleFactor of(String text, List<Token> tokens, Optional<UnitSpan> unit) {
        if (tokens.isEmpty()) {
            return unit.map(span -> plainBefore(text, span)).orElse(NONE);
        }
        Token token = tokens.get(0);
        String before = text.substring(0, token.start);
        boolean product = !token.sign.isEmpty()
                ? !token.sign.equals("/") && before.matches("(?s)(.*[^\\p{L}\\d])?(?!1\\s*$)[\\d.,]+\\s*")
                : before.matches("(?s).*[(\\[/]\\s*[\\d.,/]+\\s*");
        if (tokens.size() > 1 || !token.isClear || product) {
            return unknown(token.value);
        }
        boolean opensBracket = before.matches("(?s).*[(\\[]\\s*(1\\s*)?");
        boolean small = token.value < 1;
        if (unit.isEmpty() || token.end <= unit.get().start()) {
            String between =
                    unit.map(span -> text.substring(token.end, span.start())).orElse("[");
            if (!between.isBlank()) {
                return onName(token, before, opensBracket, between.contains("/"));
            } else if (token.sign.isEmpty() || token.sign.equals("/")) {
                return before.matches("(?s).*[(\\[]\\s*1\\s*")
                        ? new ScaleFactor(1 / token.value, Certainty.CERTAIN)
                        : new ScaleFactor(
                                token.value,
                                opensBracket || !token.sign.isEmpty() ? Certainty.CERTAIN : Certainty.CONVENTIONAL);
            }
            return opensBracket || small ? conventional(token.value) : unknown(token.value);
        }
        boolean underSlash = text.substring(0, unit.get().start()).matches("(?s).*/\\s*");
        return small && !underSlash && !token.sign.equals("/") ? conventional(token.value) : unknown(token.value);
    }

    private static ScaleFactor onName(Token token, String name, boolean inBrackets, boolean unitUnderSlash) {
        boolean small = token.value < 1;
        boolean quantity = QUANTITY.matcher(name).matches();
        if (inBrackets) {
            return small && !token.sign.equals("/") ? conventional(token.value) : unknown(token.value);
        } else if (name.isBlank()) {
            return small || !token.sign.isEmpty() ? unknown(token.value) : conventional(1 / token.value);
        } else if (token.sign.equals("/")) {
            return quantity || token.isPower ? conventional(token.value) : unknown(token.value);
        } else if (small) {
            return token.sign.equals("x") && !unitUnderSlash ? conventional(token.value) : unknown(token.value);
        }
        boolean formula =
                token.sign.equals("*") || (token.sign.equals("x") && quantity && (unitUnderSlash || !token.isPower));
        return formula ? conventional(1 / token.value) : unknown(token.value);
    }

    /** A bare number before a unit may be a factor (0.1 s), a gauge's range (1000 Torr) or a label (Gauge 2 mbar). */
    private static ScaleFactor plainBefore(String text, UnitSpan span) {
        Matcher found = BEFORE_UNIT.matcher(text.substring(0, span.start()));
        if (!found.matches()) {
            return NONE;
        }
        String name = found.group("name");
        double written = number(found.group("plain"));
        double value = found.group("part") == null ? written : 1 / written;
        Dimension dimension = span.unit().dimension();
        boolean bracketed = name.matches("(?s).*[(\\[]\\s*");
        boolean range =
                name.matches("(?s).*\\d\\s*(-|\\.\\.+|to)\\s*") || (dimension == Dimension.VOLTAGE && value >= 1);
        if (value == 1 || range) {
            return NONE;
        } else if (!isClear(found.group("plain")) || !(written > 0)) {
            return written == 0 && !bracketed ? NONE : unknown(value);
        } else if (name.matches("(?s)(.*\\D)?/\\s*")
                && QUANTITY.matcher(name.replace('/', ' ')).matches()) {
            return new ScaleFactor(value, Certainty.CERTAIN);
        }
        boolean mayBeRange = dimension == Dimension.PRESSURE && span.unit().scale() != 1 && value >= MIN_RANGE;
        if (isDecade(value) && (name.matches("(?is).*\\bin\\s+") || (bracketed ? !mayBeRange : value < MIN_RANGE))) {
            return conventional(value);
        }
        boolean label = !bracketed
                && !found.group("gap").isEmpty()
                && found.group("plain").matches("\\d+")
                && (!isDecade(value) || name.matches("(?is).*(\\bpt|\\bch|channel|[-#])\\s*"));
        return label ? NONE : unknown(value);
    }

    private static ScaleFactor conventional(double value) {
        return new ScaleFactor(value, Certainty.CONVENTIONAL);
    }

    private static ScaleFactor unknown(double value) {
        return new ScaleFactor(value, Certainty.UNKNOWN);
    }

    private static boolean isClear(String plain) {
        return !plain.matches("[1-9]\\d{0,2}[.,]000");
    }

    private static boolean isDecade(double value) {
        return value != 1 && Words.digits(value, 9).matches("10*|0\\.0*1|1e-?\\d+");
    }

    private static double number(String plain) {
        return Double.parseDouble(plain.replace(',', '.'));
    }
}
