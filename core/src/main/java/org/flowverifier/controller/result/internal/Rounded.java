package org.flowverifier.controller.result.internal;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import org.flowverifier.metrology.Words;

/**
 * A value and its uncertainty, rounded as GUM 7.2.6 asks: the uncertainty to two significant digits, and the value to the
 * same decimal place. Trailing zeros are kept, because they are significant.
 *
 * @param mantissa the value's digits
 * @param uncertaintyMantissa the uncertainty's digits. Empty if the uncertainty is zero or unknown
 * @param exponent the power of ten that both share. It is 0 unless the numbers are very small or very large
 */
public record Rounded(String mantissa, String uncertaintyMantissa, int exponent) {
    private static final int DIGITS_WITHOUT_UNCERTAINTY = 6;

    /** The uncertainty is in the value's unit. Without a positive and finite one, the value gets six digits. */
    public static Rounded of(double value, double uncertainty) {
        double size = Math.max(Math.abs(value), uncertainty);
        boolean plain = (size >= 1e-3 && size < 1e7) || !isUsable(value, uncertainty);
        return of(value, uncertainty, plain ? 0 : leadingPlace(BigDecimal.valueOf(size)));
    }

    /** The same, but never with a power of ten. This suits percentages, and the columns of a table. */
    public static Rounded plain(double value, double uncertainty) {
        return of(value, uncertainty, 0);
    }

    /** An uncertainty by itself, to two significant digits. */
    public static String twoDigits(double uncertainty) {
        return uncertainty > 0 && Double.isFinite(uncertainty)
                ? of(0, uncertainty).uncertainty()
                : Words.digits(uncertainty, 2);
    }

    private static Rounded of(double value, double uncertainty, int exponent) {
        if (!isUsable(value, uncertainty)) {
            return new Rounded(Words.digits(value, DIGITS_WITHOUT_UNCERTAINTY), "", 0);
        }
        // The place is taken after rounding, because 0.0996 becomes 0.10.
        BigDecimal rounded =
                BigDecimal.valueOf(uncertainty).round(new MathContext(2)).scaleByPowerOfTen(-exponent);
        int scale = 1 - leadingPlace(rounded);
        return new Rounded(
                BigDecimal.valueOf(value)
                        .scaleByPowerOfTen(-exponent)
                        .setScale(scale, RoundingMode.HALF_EVEN)
                        .toPlainString(),
                rounded.setScale(scale, RoundingMode.HALF_EVEN).toPlainString(),
                exponent);
    }

    private static boolean isUsable(double value, double uncertainty) {
        return uncertainty > 0 && Double.isFinite(uncertainty) && Double.isFinite(value);
    }

    private static int leadingPlace(BigDecimal number) {
        return number.precision() - number.scale() - 1;
    }

    /** With a plus sign before a positive value, as an error is written. */
    public Rounded signed() {
        boolean positive = mantissa.matches("[0.]*[1-9].*");
        return positive ? new Rounded("+" + mantissa, uncertaintyMantissa, exponent) : this;
    }

    /** The value by itself, such as 7.4951e-5. */
    public String value() {
        return mantissa + power();
    }

    /** The uncertainty by itself, such as 0.0027e-5. Empty if there is none. */
    public String uncertainty() {
        return uncertaintyMantissa.isEmpty() ? "" : uncertaintyMantissa + power();
    }

    /** Both, with the given sign between them: "100.403 ± 0.036", or "(7.4951 ± 0.0027)e-5". */
    public String interval(String plusMinus) {
        if (uncertaintyMantissa.isEmpty()) {
            return value();
        }
        String both = mantissa + " " + plusMinus + " " + uncertaintyMantissa;
        return exponent == 0 ? both : "(" + both + ")" + power();
    }

    /** Both in ASCII, which every terminal can show. */
    public String interval() {
        return interval("+/-");
    }

    private String power() {
        return exponent == 0 ? "" : "e" + exponent;
    }
}
