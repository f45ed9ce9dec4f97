package org.flowverifier.controller.report.internal;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.flowverifier.controller.logs.Column;
import org.flowverifier.controller.result.internal.DetailLabel;
import org.flowverifier.controller.result.internal.Rounded;
import org.flowverifier.metrology.Words;

/**
 * One number among a result's details.
 *
 * @param expandedUncertainty twice the standard uncertainty. Absent if the details give none
 */
record Figure(DetailLabel label, double value, Optional<Double> expandedUncertainty) {
    /** The details keep no degrees of freedom, so their uncertainties are expanded as for a normal distribution. */
    static final double COVERAGE_FACTOR = 2;

    private static final int DIGITS_WITHOUT_UNCERTAINTY = 4;

    /** Empty if the key is missing, or its value is not a number. */
    static Optional<Figure> of(Map<?, ?> details, String key) {
        if (!(details.get(key) instanceof Number value)) {
            return Optional.empty();
        }
        return Optional.of(new Figure(
                DetailLabel.of(key),
                value.doubleValue(),
                details.get("u_" + key) instanceof Number standard
                        ? Optional.of(COVERAGE_FACTOR * standard.doubleValue())
                        : Optional.empty()));
    }

    /** The keys of a tool's results. The wall's temperature is a condition, and a config line repeats a figure. */
    static List<String> resultKeys(Map<?, ?> details) {
        return details.keySet().stream()
                .map(String::valueOf)
                .filter(key -> !key.startsWith("u_") && !key.equals("config") && !key.equals(Column.WALL.example()))
                .toList();
    }

    static List<Figure> allOf(Map<?, ?> details) {
        return resultKeys(details).stream()
                .flatMap(key -> of(details, key).stream())
                .toList();
    }

    Rounded rounded() {
        return expandedUncertainty
                .map(expanded -> Rounded.of(value, expanded))
                .orElseGet(() -> Rounded.of(Double.parseDouble(Words.digits(value, DIGITS_WITHOUT_UNCERTAINTY)), 0));
    }

    String text() {
        return Typeset.interval(rounded(), label.typesetUnit());
    }
}
