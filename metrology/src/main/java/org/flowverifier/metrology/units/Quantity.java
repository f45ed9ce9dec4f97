package org.flowverifier.metrology.units;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.Words;

/** A value and its standard uncertainty, both in SI. The uncertainty is zero where none was stated. */
public record Quantity(double value, double standardUncertainty, Dimension dimension) {
    private static final int LONGEST_TEXT = 100;
    private static final Pattern FORM = Pattern.compile(
            "([+-]?(?:\\d+\\.?\\d*|\\.\\d+))\\s*(?:\\((\\d+\\.?\\d*)\\))?(?:[eE]([+-]?\\d{1,3}))?\\s*(.*)",
            Pattern.DOTALL);

    /**
     * Reads text such as {@code 100sccm}, {@code 22 °C} or {@code 9.6(9)e-16 mol/s}. Digits in brackets are the
     * standard uncertainty in the last places; with a decimal point they are in the value's own unit.
     */
    public static Quantity parse(String text, Dimension... allowed) {
        return read(text, true, allowed);
    }

    /** Reads a difference, for which 0.01 °C is 0.01 K. */
    public static Quantity parseDifference(String text, Dimension... allowed) {
        return read(text, false, allowed);
    }

    /** Returns this quantity if it lies between the two limits, which are given as text, and throws otherwise. */
    public Quantity within(String least, String most) {
        if (value < parse(least, dimension).value || value > parse(most, dimension).value) {
            throw new InputException("must be from " + least + " to " + most + ". Check the number and its unit.");
        }
        return this;
    }

    private static Quantity read(String text, boolean withOffset, Dimension... allowed) {
        if (text.length() > LONGEST_TEXT) {
            throw refusal(text, "is longer than " + LONGEST_TEXT + " characters", allowed);
        }
        Matcher form =
                FORM.matcher(text.replace('\u2212', '-').replaceAll("\\h", " ").strip());
        if (!form.matches()) {
            throw refusal(text, "does not start with a number", allowed);
        }
        Unit unit = unit(text, form.group(4), allowed);
        var digits = new BigDecimal(form.group(1));
        int exponent = form.group(3) == null ? 0 : Integer.parseInt(form.group(3));
        String brackets = form.group(2) == null ? "0" : form.group(2);
        double uncertainty = new BigDecimal(brackets)
                .scaleByPowerOfTen(brackets.contains(".") ? exponent : exponent - digits.scale())
                .doubleValue();
        double reading = digits.scaleByPowerOfTen(exponent).doubleValue();
        double value = withOffset ? unit.toSi(reading) : unit.scale() * reading;
        if (!Double.isFinite(value + uncertainty * unit.scale())) {
            throw refusal(text, "is too large", allowed);
        }
        return new Quantity(value, uncertainty * unit.scale(), unit.dimension());
    }

    private static Unit unit(String text, String symbol, Dimension... allowed) {
        if (symbol.isEmpty()) {
            throw refusal(text, "has no unit", allowed);
        }
        if (symbol.matches("(?s),\\d.*")) {
            throw refusal(text, "has a comma in its number; use a decimal point and no thousands separator", allowed);
        }
        Unit unit = Unit.find(symbol).orElseThrow(() -> {
            String known = String.join(", ", Unit.symbols(allowed[0]));
            return refusal(text, "has the unknown unit " + Words.quote(symbol) + " (known: " + known + ")", allowed);
        });
        if (!Arrays.asList(allowed).contains(unit.dimension())) {
            throw refusal(text, "is " + unit.dimension().description(), allowed);
        }
        return unit;
    }

    private static InputException refusal(String text, String reason, Dimension... allowed) {
        String wanted = Arrays.stream(allowed)
                .map(dimension -> dimension.description() + " such as \"" + dimension.example() + '"')
                .collect(Collectors.joining(" or "));
        return new InputException(Words.quote(text) + " " + reason + ". Give " + wanted + ".");
    }
}
