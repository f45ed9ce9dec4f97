package org.flowverifier.controller.cli.internal.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.Objects;
import org.flowverifier.controller.result.Result;
import org.flowverifier.controller.result.internal.DetailLabel;
import org.flowverifier.controller.result.internal.Rounded;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.units.Constants;

/** Chooses how many digits a number shows. A figure after +/- is always an expanded uncertainty. */
public final class FigureText {
    /** The coverage factor for a detail, whose degrees of freedom the result does not hold. */
    public static final double COVERAGE_FACTOR = 2;

    static final String COVERAGE_NOTE = "Each figure after +/- is an expanded uncertainty (k = 2).";

    /** A smaller flow reads better in mol/s. */
    private static final double LEAST_SCCM = 0.01;

    private FigureText() {}

    /** A figure with the expanded uncertainty that follows from its standard one. */
    static String withUncertainty(double value, double standardUncertainty) {
        return Rounded.of(value, COVERAGE_FACTOR * standardUncertainty).interval();
    }

    /** A signed percentage, with the expanded uncertainty that follows from its standard one. */
    public static Rounded error(double percent, double standardUncertainty) {
        return Rounded.plain(percent, COVERAGE_FACTOR * standardUncertainty).signed();
    }

    /** The error of a valid measurement that has a nominal flow, in percent of that flow. */
    public static Rounded error(Result result) {
        double percent = Objects.requireNonNull(result.errorPercent());
        return Rounded.plain(
                        percent,
                        (100 + percent) * Objects.requireNonNullElse(result.relativeExpandedUncertainty(), 0.0))
                .signed();
    }

    /** An uncertainty in percent, to two digits and without a power of ten. */
    public static String uncertaintyPercent(double percent) {
        return percent > 0 && Double.isFinite(percent)
                ? Rounded.plain(0, percent).uncertainty()
                : Words.digits(percent, 2);
    }

    /** A tolerance has three digits, or as many decimals as the error that is compared with it. */
    static String tolerance(double percent, Rounded error) {
        BigDecimal exact = BigDecimal.valueOf(percent);
        int decimals = Math.max(
                exact.round(new MathContext(3)).scale(),
                error.uncertaintyMantissa().isEmpty() ? 0 : new BigDecimal(error.mantissa()).scale());
        return exact.setScale(decimals, RoundingMode.HALF_EVEN)
                .stripTrailingZeros()
                .toPlainString();
    }

    /** A figure that has no uncertainty. Its label and unit decide its digits. */
    public static String of(double value, DetailLabel label) {
        String unit = label.unit();
        if (label.label().toLowerCase(Locale.ROOT).matches(".*(coefficient|curve).*") || unit.equals("Hz")) {
            return digits(value, 6);
        } else if (unit.startsWith("%")) {
            return digits(value, Math.abs(value) < 0.01 ? 2 : 3);
        }
        return digits(
                value,
                switch (unit) {
                    case "K", "Pa" -> Math.abs(value) > 100 ? 5 : 3;
                    case "s", "days", "ppm", "mL/min", "1/mL", "of the flow" -> 3;
                    default -> 4;
                });
    }

    /** A flow that is still being measured, to four digits and with its unit. */
    public static String roughFlow(double molPerS) {
        double sccm = molPerS / Constants.MOL_PER_S_PER_SCCM;
        return Math.abs(sccm) < LEAST_SCCM ? digits(molPerS, 4) + " mol/s" : digits(sccm, 4) + " sccm at 0 °C";
    }

    /** This many significant digits, or more if the whole part has more. A small number gets a power of ten. */
    public static String digits(double value, int significant) {
        double size = Math.abs(value);
        if (size > 0 && size < 1e-3) {
            return Words.format("%." + (significant - 1) + "e", value).replaceFirst("\\.?0*e-0?", "e-");
        }
        int wholeDigits = size >= 1 && size < 1e9 ? 1 + (int) Math.log10(size) : 0;
        return Words.digits(value, Math.max(significant, wholeDigits));
    }

    /** A result's time to the minute, in UTC. */
    public static String minute(String time) {
        return time.replaceFirst("T(\\d\\d:\\d\\d):\\d\\d(\\.\\d+)?Z$", " $1");
    }

    /** A verdict as words in capitals. */
    public static String verdict(String label) {
        return label.replace('-', ' ').toUpperCase(Locale.ROOT);
    }
}
