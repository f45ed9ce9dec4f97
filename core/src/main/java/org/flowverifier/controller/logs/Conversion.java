package org.flowverifier.controller.logs;

import java.util.List;
import java.util.Optional;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.units.Dimension;
import org.flowverifier.metrology.units.Unit;

/**
 * Converts the number in a cell to SI, by applying first the logarithmic law, if there is one, and then the unit.
 *
 * @param warnings what the user should be told about this conversion
 */
record Conversion(Unit unit, Optional<LogLaw> law, List<String> warnings) {
    static final Unit PLAIN = new Unit(Dimension.RATIO, 1, 0);

    static Conversion of(Unit unit) {
        return new Conversion(unit, Optional.empty(), List.of());
    }

    /**
     * The conversion that a heading specifies. It throws if any part of the heading cannot be applied. The index counts
     * from 0.
     */
    static Conversion of(Heading heading, Column column, int index) {
        Optional<String> problem = HeadingChecks.problem(heading, column);
        if (problem.isPresent()) {
            throw refusal(heading, problem.get(), column, index);
        }
        // A lock-in's two signals are scaled to the same unit. A rotameter mark in % or mm stays the number printed on
        // the scale.
        Unit unit = heading.unit()
                .filter(found -> column.dimension().isPresent()
                        || found.dimension() == Dimension.VOLTAGE
                        || found.dimension() == Dimension.PRESSURE)
                .orElse(PLAIN);
        double factor = heading.factor().value();
        return new Conversion(
                new Unit(unit.dimension(), factor * unit.scale(), unit.offset()),
                heading.decades() == 0 ? Optional.empty() : Optional.of(LogLaw.unbounded(heading.decades())),
                heading.factor().certainty() == ScaleFactor.Certainty.CONVENTIONAL
                        ? List.of("Under the heading " + Words.quote(heading.text()) + ", a reading of 1 was taken as "
                                + (Words.digits(factor, 6) + " " + heading.symbol()).strip()
                                + ". If that is wrong, give the right amount, as in " + option(heading, column, index)
                                + ".")
                        : List.of());
    }

    static InputException refusal(Heading heading, String reason, Column column, int index) {
        return new InputException("the heading " + Words.quote(heading.text()) + " " + reason
                + ". Convert the column and head it " + column.example()
                + ". Or, only if the readings are in proportion to the quantity itself, say what a reading of 1 is, as in "
                + option(heading, column, index) + ".");
    }

    /** NaN for a reading outside the law's range. */
    double toSi(double reading, boolean isDifference) {
        double value = law.isPresent() ? law.get().at(reading) : reading;
        return isDifference ? unit.scale() * value : unit.toSi(value);
    }

    Conversion warning(String more) {
        return new Conversion(unit, law, List.of(more));
    }

    private static String option(Heading heading, Column column, int index) {
        String symbol = column.dimension()
                .map(dimension ->
                        heading.measures(dimension) && heading.symbol().matches("[\\w/]+")
                                ? heading.symbol()
                                : column.example().replaceFirst(".*_", ""))
                .orElse("");
        return "--column " + column.key() + "=" + (index + 1) + ":1" + symbol;
    }
}
