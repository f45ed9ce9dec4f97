package org.flowverifier.controller.logs;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.units.Dimension;
import org.flowverifier.metrology.units.Unit;

/** The logarithmic outputs of vacuum gauges, by name or as a formula with its range: 10^(1.667V-11.33)mbar,1.82..8.6V. */
final class GaugeLaws {
    private static final String EXAMPLE = "10^(1.667V-11.33)mbar,1.82..8.6V";
    private static final Map<String, String> NAMED = new TreeMap<>(Map.of(
            "pkr", EXAMPLE,
            "tpr", "10^(V-5.5)mbar,2.2..8.5V",
            "apg100", "10^(V-6)mbar,2..9V",
            "cvm201", "10^(V-5)Torr,1..8V",
            "cvm211", "10^(V-5)Torr,1..8V",
            "mks910-torr", "10^(V-6)Torr,1..9.18V",
            "mks910-mbar", "10^(V-6)mbar,1.12..9.3V",
            "mks910-pa", "10^(V-4)Pa,1.12..9.3V",
            "mks937", "10^(V/0.6-12)Torr,0.6..9.6V"));

    private static final String NUMBER = "\\d{1,6}(?:\\.\\d{1,9})?";
    private static final Pattern FORMULA =
            Pattern.compile(("10\\^\\((?:(?:(?<times>-?#)\\*?)?[VU](?:/(?<over>#))?(?<plus>[+-]#)?"
                            + "|\\([VU](?<shift>[+-]#)\\)/(?<span>#))\\)\\*?(?<unit>[^,]+),(?<low>-?#)V?\\.\\.(?<high>-?#)V")
                    .replace("#", NUMBER));

    private GaugeLaws() {}

    static String names() {
        return String.join(", ", NAMED.keySet());
    }

    /**
     * The conversion for a logarithmic law; empty if the text is not meant as one. {@code volts} is the voltage that a
     * reading of 1 represents.
     */
    static Optional<Conversion> find(String text, double volts) {
        String name = text.toLowerCase(Locale.ROOT);
        if (name.matches("(gp)?275")) {
            throw new InputException("the usual output of a Granville-Phillips 275 is an S-curve, and no logarithm. "
                    + "Convert it with the table in the gauge's manual.");
        }
        String law = NAMED.getOrDefault(name, text).replaceAll("\\s", "");
        if (!law.startsWith("10^(") || !law.matches("(?s)10\\^\\(+[^)]*[VU].*")) {
            return Optional.empty();
        }
        Matcher formula = FORMULA.matcher(law);
        if (!formula.matches()) {
            throw malformed();
        }
        double span = number(formula, "span", 1);
        var found = new LogLaw(
                number(formula, "times", 1) / number(formula, "over", 1) / span,
                number(formula, "plus", 0) + number(formula, "shift", 0) / span,
                number(formula, "low", 0),
                number(formula, "high", 0));
        Unit unit = Unit.find(formula.group("unit"))
                .filter(any -> any.dimension() == Dimension.PRESSURE && found.isPlausible())
                .orElseThrow(GaugeLaws::malformed);
        return Optional.of(new Conversion(
                unit,
                Optional.of(found.in(volts)),
                List.of("The volts were converted by " + law + ". Check that against the gauge's manual and its "
                        + "output setting. Thermal and ionisation gauges read true only in the gas of their "
                        + "calibration, usually nitrogen, and no gas correction was made.")));
    }

    private static double number(Matcher formula, String group, double otherwise) {
        return formula.group(group) == null ? otherwise : Double.parseDouble(formula.group(group));
    }

    private static InputException malformed() {
        return new InputException(
                "a logarithmic law needs a formula, a unit of pressure and the volts between which it "
                        + "holds, as in '" + EXAMPLE + "'. Or name the gauge: " + names() + ".");
    }
}
