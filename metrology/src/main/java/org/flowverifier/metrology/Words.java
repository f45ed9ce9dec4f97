package org.flowverifier.metrology;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.TreeMap;
import org.apache.commons.text.similarity.DamerauLevenshteinDistance;

/** Formats numbers, names and quoted text for messages to the user. */
public final class Words {
    private static final int LONGEST_QUOTE = 60;

    private Words() {}

    /** Formats with a decimal point, whatever the machine's locale. */
    @SuppressWarnings("AnnotateFormatMethod") // The annotation would add a dependency to every module.
    public static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }

    /** Formats a number to the given count of significant digits, without trailing zeros. */
    public static String digits(double value, int significant) {
        if (!Double.isFinite(value)) {
            return Double.toString(value);
        }
        BigDecimal rounded = new BigDecimal(value, new MathContext(significant)).stripTrailingZeros();
        boolean plain = value == 0 || (Math.abs(value) >= 1e-4 && Math.abs(value) < 1e9);
        return plain
                ? rounded.toPlainString()
                : rounded.toString().replace("E+", "E").replace('E', 'e');
    }

    /** Formats a value in concise notation, with two digits of its standard uncertainty in brackets: 4.17601(42). */
    public static String concise(double value, double uncertainty) {
        if (!(uncertainty > 0 && Double.isFinite(uncertainty + value))) {
            return digits(value, 9);
        }
        int place = (int) Math.floor(Math.log10(uncertainty)) - 1;
        int size = (int) Math.floor(Math.log10(Math.max(Math.abs(value), uncertainty)));
        int exponent = size < -3 || place > 0 ? size : 0;
        BigDecimal shown =
                BigDecimal.valueOf(value).movePointLeft(exponent).setScale(exponent - place, RoundingMode.HALF_EVEN);
        return shown.toPlainString() + "(" + Math.round(uncertainty / Math.pow(10, place)) + ")"
                + (exponent == 0 ? "" : "e" + exponent);
    }

    /** An enum constant's name in the form that users type, such as dead-volume. */
    public static String label(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** Validates and trims a name chosen by the user. It may contain any printable characters. */
    public static String name(String text) {
        if (!text.strip().matches("[^\\p{Cc}]{1,64}")) {
            throw new InputException(quote(text) + " must be 1 to 64 characters on one line.");
        }
        return text.strip();
    }

    /** Puts a user's text in quotes, truncated and with its control characters replaced. */
    public static String quote(String text) {
        String shown = text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text;
        return '"' + shown.replaceAll("\\p{Cc}", "?") + '"';
    }

    /** The known words that are nearest to a mistyped one; none if all are far from it. */
    public static List<String> nearest(String typed, Collection<String> known) {
        var distance = new DamerauLevenshteinDistance(Math.min(3, 1 + typed.length() / 5));
        TreeMap<Integer, List<String>> byDistance = new TreeMap<>();
        for (String word : known) {
            int edits = distance.apply(typed.toLowerCase(Locale.ROOT), word.toLowerCase(Locale.ROOT));
            if (edits >= 0) {
                byDistance.computeIfAbsent(edits, unused -> new ArrayList<>()).add(word);
            }
        }
        return byDistance.isEmpty() ? List.of() : byDistance.firstEntry().getValue();
    }
}
