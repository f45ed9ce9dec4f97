package org.flowverifier.controller.logs;

import de.siegmar.fastcsv.reader.CsvParseException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.flowverifier.controller.TextFiles;
import org.flowverifier.controller.logs.internal.LogHeadings;
import org.flowverifier.drivers.Valve;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.gas.Gas;
import org.flowverifier.metrology.series.Columns;

/** Reads the wanted columns of a text table row by row, and converts them to SI. */
public final class LogReader {
    /**
     * The values of the wanted columns in one row. Only the verifier's own recordings have a stage and valve states.
     * The stage is omitted if the user chose the span.
     */
    public static final class Row {
        private final double[] values;
        private final Optional<String> stage;
        private final String valves;
        private final List<String> cells;
        private final int line;

        Row(double[] values, Optional<String> stage, String valves, List<String> cells, int line) {
            this.cells = cells;
            this.line = line;
            this.values = values;
            this.stage = stage;
            this.valves = valves;
        }

        public double value(int column) {
            return values[column];
        }

        /** The row's line in the file, from 1. */
        public int line() {
            return line;
        }

        /** The text in any column of the file, counted from 0. */
        public String text(int index) {
            return Rows.cell(cells, index);
        }

        public Optional<String> stage() {
            return stage;
        }

        public boolean isOpen(Valve valve) {
            return valves.contains(valve.label());
        }
    }

    /**
     * Information about the log as a whole. A recording also names its gas, and any fault that ended it.
     *
     * @param overview each main column, reduced to few enough points to plot
     */
    public record Summary(
            boolean simulated,
            Optional<String> gas,
            Optional<String> fault,
            List<String> warnings,
            Map<String, Columns> overview) {
        public void requireGas(Gas named) {
            if (gas.isPresent() && !gas.get().equals(named.formula())) {
                throw new InputException(
                        "This is a recording of " + Words.quote(gas.get()) + ", not of " + named.formula()
                                + ". If the run was given the wrong gas, correct the recording's gas column in a copy.");
            }
        }
    }

    private LogReader() {}

    public static Summary read(LogSource source, List<Column> wanted, Consumer<Row> sink) {
        return readChosen(source, headings -> wanted, sink);
    }

    /** Like {@link #read}, for columns that depend on what the log has. */
    public static Summary readChosen(LogSource source, Function<LogHeadings, List<Column>> choice, Consumer<Row> sink) {
        return withTable(source, table -> {
            Header header = table.header();
            var rows = new Rows(header, source, choice.apply(header));
            table.forEachRow(
                    rows.columnsInUse(), (cells, line) -> rows.take(cells, line).ifPresent(sink));
            return rows.summary(table);
        });
    }

    /**
     * Whether neither the log nor the user provides a temperature. A pipe can be read only once, so it is not
     * inspected, and the result is false.
     */
    public static boolean lacksTemperature(LogSource source) {
        return source.wallK().isEmpty()
                && source.columns().stream().noneMatch(option -> option.matches("(?is)\\s*(wall_)?temperature.*"))
                && Files.isRegularFile(source.file())
                && !withTable(source, table -> table.header().mentionsTemperature());
    }

    private static <T> T withTable(LogSource source, Function<Table, T> reader) {
        try (BufferedReader text = TextFiles.open(source.file())) {
            return reader.apply(Table.open(text));
        } catch (IOException failure) {
            throw unreadable(source, failure);
        } catch (UncheckedIOException failure) {
            throw unreadable(source, Objects.requireNonNull(failure.getCause()));
        } catch (CsvParseException failure) {
            throw new InputException(
                    source.file() + " has a line of more than " + Cells.LONGEST_LINE + " characters or "
                            + Cells.MOST_COLUMNS + " columns, or a quote that is not closed.",
                    failure);
        } catch (InputException refusal) {
            throw refusal.at(source.file().toString());
        }
    }

    private static InputException unreadable(LogSource source, IOException failure) {
        return new InputException("Cannot read " + source.file() + ": " + TextFiles.reason(failure) + ".", failure);
    }
}
