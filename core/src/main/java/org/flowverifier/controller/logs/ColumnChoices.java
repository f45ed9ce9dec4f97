package org.flowverifier.controller.logs;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.units.Dimension;
import org.flowverifier.metrology.units.Quantity;
import org.flowverifier.metrology.units.Unit;

/** Reads {@code --column} options: pressure=3, pressure=p2:mbar, pressure=3:1e-4mbar, pressure=Baratron:1Torr/10V, pressure=3:pkr. */
final class ColumnChoices {
    private static final Pattern FORM = Pattern.compile("\\s*([\\w-]+)\\s*=\\s*(.+)");
    private static final Pattern PER_VOLT = Pattern.compile("(.+)/\\s*([\\d.]*)\\s*(m?V)");
    private static final Pattern AMOUNT = Pattern.compile(
            "[x×*]?\\s*(?:10\\^\\(?(?<exponent>[+-]?\\d{1,2})\\)?|(?<number>(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][+-]?\\d{1,2})?))\\s*\\*?(?<unit>.*)");

    private ColumnChoices() {}

    static Map<Column, Header.Place> read(List<String> options, List<Column> wanted, Header header) {
        Map<Column, Header.Place> chosen = new HashMap<>();
        for (String option : options) {
            try {
                Matcher form = FORM.matcher(option);
                if (!form.matches()) {
                    throw new InputException("must be NAME=COLUMN or NAME=COLUMN:UNIT, as in pressure=3:mbar.");
                }
                Column column = wanted.stream()
                        .filter(any -> any.key().equalsIgnoreCase(form.group(1))
                                || any.example().equalsIgnoreCase(form.group(1)))
                        .findFirst()
                        .orElseThrow(() -> new InputException("the names here are "
                                + wanted.stream().map(Column::key).collect(Collectors.joining(", ")) + "."));
                Header.Place place = place(column, form.group(2).strip(), header);
                if (chosen.containsKey(column)
                        || chosen.values().stream().anyMatch(other -> other.index() == place.index())) {
                    throw new InputException("repeats a name or a column.");
                }
                chosen.put(column, place);
            } catch (InputException refusal) {
                throw refusal.at("--column " + Words.quote(option));
            }
        }
        return chosen;
    }

    private static Header.Place place(Column column, String text, Header header) {
        // A heading may have a colon of its own.
        int colon = header.indexOfName(text) >= 0 ? -1 : text.lastIndexOf(':');
        String which = (colon < 0 ? text : text.substring(0, colon)).strip();
        int index = which.matches("\\d{1,6}") ? Integer.parseInt(which) - 1 : header.indexOfName(which);
        if (index < 0 || index >= header.width()) {
            throw new InputException(
                    "there is no such column. Give its heading, or its number from 1 to " + header.width() + ".");
        }
        Conversion conversion = colon < 0
                ? header.conversion(index, column)
                : stated(text.substring(colon + 1).strip(), header.parsed(index), column, index);
        if (column.dimension().isPresent()
                && column.dimension().get() != conversion.unit().dimension()) {
            throw unitNeeded(column, column.dimension().get());
        }
        return new Header.Place(index, header.heading(index), conversion);
    }

    private static Conversion stated(String text, Heading heading, Column column, int index) {
        Optional<Conversion> fromVolts = column.dimension()
                .flatMap(dimension -> GaugeLaws.find(text, 1).isPresent()
                        ? GaugeLaws.find(text, volts(heading, column, index))
                        : perVolt(text, dimension, heading, column, index));
        if (fromVolts.isPresent()) {
            return fromVolts.get();
        }
        Matcher amount = AMOUNT.matcher(text);
        if (amount.matches()) {
            // The option gives the complete scale, so any factor in the heading is ignored.
            double factor = Double.parseDouble(
                    amount.group("number") == null ? "1e" + amount.group("exponent") : amount.group("number"));
            if (!(factor > 1e-30 && factor < 1e30)) {
                throw new InputException("needs a factor above zero, as in pressure=3:1e-4mbar.");
            }
            Unit unit = amount.group("unit").isBlank() && column.dimension().isPresent()
                    ? unscaledUnit(heading, column, index)
                    : unit(amount.group("unit"), column, index);
            return Conversion.of(new Unit(unit.dimension(), factor * unit.scale(), unit.offset()));
        }
        Unit unit = unit(text, column, index);
        if (heading.unit().isEmpty() && column.dimension().isPresent()) {
            Heading completed = Heading.of((heading.text().isEmpty() ? "q" : heading.text()) + " [" + text + "]");
            if (completed.unit().isPresent()) {
                return Conversion.of(completed, column, index);
            }
        }
        Conversion own = Conversion.of(heading, column, index);
        if (heading.unit().isEmpty() && column.dimension().isPresent()) {
            return Conversion.of(unit);
        } else if ((column.dimension().isEmpty() && unit.equals(Conversion.PLAIN))
                || heading.unit().equals(Optional.of(unit))) {
            return own;
        } else if (heading.factor().value() != 1 || heading.decades() != 0) {
            throw Conversion.refusal(heading, "has a scale that this unit would replace", column, index);
        }
        return heading.unit().isEmpty()
                ? Conversion.of(unit)
                : Conversion.of(unit)
                        .warning("The column " + Words.quote(heading.text()) + " was read in " + text
                                + ", as --column says, and not in the unit of its heading.");
    }

    /**
     * The heading's unit, for a factor that was given without one. This is refused if the heading has a factor too,
     * because the new one could either replace or multiply it.
     */
    private static Unit unscaledUnit(Heading heading, Column column, int index) {
        if (!heading.factor().equals(ScaleFactor.NONE) || heading.decades() != 0) {
            throw Conversion.refusal(heading, "has a scale of its own, so the factor needs a unit", column, index);
        }
        return Conversion.of(heading, column, index).unit();
    }

    private static Unit unit(String text, Column column, int index) {
        if (column.dimension().isEmpty()) {
            return Conversion.of(Heading.of(column.key() + " [" + text + "]"), column, index)
                    .unit();
        }
        Dimension dimension = column.dimension().get();
        return Unit.find(text)
                .filter(unit -> unit.dimension() == dimension)
                .orElseThrow(() -> unitNeeded(column, dimension));
    }

    /** The voltage that a reading of 1 represents, in a column that the user has declared to be a voltage. */
    private static double volts(Heading heading, Column column, int index) {
        Heading inVolts = heading.unit().isPresent() ? heading : Heading.of(heading.text() + " [V]");
        if (inVolts.factor().certainty() == ScaleFactor.Certainty.UNKNOWN && inVolts.measures(Dimension.VOLTAGE)) {
            throw new InputException("the heading " + Words.quote(heading.text())
                    + " has a number that may multiply or divide the volts. Head the column in V or mV.");
        }
        return inVolts.measures(Dimension.VOLTAGE)
                ? Conversion.of(inVolts, column, index).unit().scale()
                : 1;
    }

    private static Optional<Conversion> perVolt(
            String text, Dimension dimension, Heading heading, Column column, int index) {
        Matcher scale = PER_VOLT.matcher(text);
        if (!scale.matches()) {
            return Optional.empty();
        }
        double volts = Quantity.parse(
                        (scale.group(2).isEmpty() ? "1" : scale.group(2)) + scale.group(3), Dimension.VOLTAGE)
                .within("1e-3 mV", "1000 V")
                .value();
        String amount = Unit.find(scale.group(1)).isPresent() ? "1 " + scale.group(1) : scale.group(1);
        double step = Quantity.parseDifference(amount, dimension).value();
        return Optional.of(Conversion.of(new Unit(
                dimension,
                step / volts * volts(heading, column, index),
                Quantity.parse(amount, dimension).value() - step)));
    }

    private static InputException unitNeeded(Column column, Dimension dimension) {
        return new InputException("needs a unit of " + Words.label(dimension) + " after a colon ("
                + String.join(", ", Unit.symbols(dimension))
                + "), with any factor before it, or a scale for volts such as 10Torr/V"
                + (column.equals(Column.PRESSURE) ? ", or a logarithmic gauge (" + GaugeLaws.names() + ")." : "."));
    }
}
