package org.flowverifier.controller.logs;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.Words;
import org.jspecify.annotations.Nullable;

/** Converts a log's cells to values, one row at a time, and collects the warnings for its summary. */
final class Rows {
    private static final int MAX_ROWS = 100_000_000;
    private static final double EARLIEST_EPOCH_S = 1e9;

    /** An export that overlaps the previous one may repeat up to this many rows. */
    private static final int RECENT_ROWS = 4096;

    private static final Pattern SUMMARY = Pattern.compile("(?i)(total|sum|summe|mean|average|mittelwert):?");

    /** A wanted column, and its place if the file has it. */
    private record Field(Column column, Header.@Nullable Place place) {}

    private final Header header;
    private final LogSource source;
    private final Field[] fields;
    private final Optional<Timestamps> stamps;
    private final boolean timed;
    private final int width;
    /** The wall temperature's place among the wanted columns, or -1. */
    private final int wall;

    private final int timeColumn;
    private final int stageColumn;
    private final int valvesColumn;
    private final int gasColumn;
    private final int simulatedColumn;
    private final double fromS;
    private final double toS;
    private final Numbers numbers = new Numbers();
    private final Overview overview;
    private final Deque<double[]> recent = new ArrayDeque<>();
    private double originS = Double.NaN;
    private double firstS;
    private boolean spanHasRow;
    private double lastS = Double.NEGATIVE_INFINITY;
    private boolean simulated;
    private String gas = "";
    private Optional<String> fault = Optional.empty();
    private long count;
    private long incompleteCount;
    private long heldCount;
    private long repeatCount;
    private long outOfRangeCount;
    private double lastWallK = Double.NaN;

    Rows(Header header, LogSource source, List<Column> all) {
        this.header = header;
        this.source = source;
        List<Column> sought = all.stream()
                .filter(column -> !column.isWall() || source.wallK().isEmpty())
                .toList();
        List<Optional<Header.Place>> found = header.find(sought, ColumnChoices.read(source.columns(), sought, header));
        List<Optional<Header.Place>> places = all.stream()
                .map(column ->
                        sought.contains(column) ? found.get(sought.indexOf(column)) : Optional.<Header.Place>empty())
                .toList();
        fields = IntStream.range(0, all.size())
                .mapToObj(i -> new Field(all.get(i), places.get(i).orElse(null)))
                .toArray(Field[]::new);
        timed = all.get(0).equals(Column.TIME);
        stamps = places.get(0)
                .filter(place -> timed && header.holdsStamps(place.index()))
                .map(place -> new Timestamps(place.heading()));
        width = header.width();
        wall = IntStream.range(0, all.size())
                .filter(i -> all.get(i).isWall())
                .findFirst()
                .orElse(-1);
        timeColumn = timed ? places.get(0).map(Header.Place::index).orElse(-1) : -1;
        valvesColumn = header.indexOf(Recording.VALVES);
        stageColumn = valvesColumn < 0 ? -1 : header.indexOf(Recording.STAGE);
        gasColumn = valvesColumn < 0 ? -1 : header.indexOf(Recording.GAS);
        simulatedColumn = header.indexOf(Recording.SIMULATED);
        overview = new Overview(all);
        fromS = source.firstS();
        toS = source.lastS();
    }

    List<Integer> columnsInUse() {
        return places().map(Header.Place::index).toList();
    }

    private Stream<Header.Place> places() {
        return Stream.of(fields).flatMap(field -> Stream.ofNullable(field.place));
    }

    Optional<LogReader.Row> take(List<String> cells, int line) {
        String stage = cell(cells, stageColumn);
        boolean plainlyData = timeColumn >= 0
                && cells instanceof CsvRow row
                && row.startsWithDigit(0)
                && row.startsWithDigit(timeColumn);
        if (!plainlyData && Layout.isRemark(cells)) {
            if (cells.size() == width && cells.get(0).startsWith("#")) {
                requireSameUnits(cells);
            }
            return Optional.empty();
        } else if (stageColumn >= 0 && stage.startsWith(Recording.FAULT_PREFIX)) {
            fault = Optional.of(stage.substring(Recording.FAULT_PREFIX.length()));
            return Optional.empty();
        } else if (!plainlyData && isFooterOrHeader(cells)) {
            requireSameUnits(cells);
            incompleteCount++;
            return Optional.empty();
        } else if (cells.size() > width
                && !cells.subList(width, cells.size()).stream().allMatch(String::isEmpty)) {
            throw new InputException("there are " + cells.size() + " cells under " + width
                    + " headings. With decimal commas, separate cells by semicolons.");
        }
        double[] values = new double[fields.length];
        // A power cut leaves a recording's last row unfinished.
        boolean incomplete = stageColumn >= 0 && cells.size() < width;
        long outOfRangeBefore = outOfRangeCount;
        for (int i = 0; i < values.length; i++) {
            values[i] = value(cells, i);
            // A slow thermometer is often logged only on some rows, so its last value is held.
            if (i == wall && cells.size() >= width) {
                heldCount += Double.isNaN(values[i]) && !Double.isNaN(lastWallK) ? 1 : 0;
                lastWallK = Double.isNaN(values[i]) ? lastWallK : values[i];
                values[i] = lastWallK;
            }
            incomplete |= Double.isNaN(values[i]) && fields[i].column.need() == Column.Need.ALWAYS;
        }
        if (incomplete) {
            incompleteCount += outOfRangeCount == outOfRangeBefore ? 1 : 0;
            return Optional.empty();
        } else if (++count > MAX_ROWS) {
            throw new InputException(
                    "the log has more than " + MAX_ROWS + " rows. Cut out the part that matters, and analyze that.");
        } else if (timed && !advance(values)) {
            repeatCount++;
            return Optional.empty();
        }
        simulated |= simulatedColumn >= 0 && cell(cells, simulatedColumn).equals("1");
        gas = cell(cells, gasColumn);
        return Optional.of(new LogReader.Row(
                values,
                stageColumn < 0 || source.hasSpan() ? Optional.empty() : Optional.of(stage),
                cell(cells, valvesColumn),
                cells,
                line));
    }

    LogReader.Summary summary(Table table) {
        if (count == 0 && outOfRangeCount > 0) {
            throw new InputException(
                    "every reading is outside the range of the logarithmic law, so none is a pressure. Check the column, its unit and the law, and that the gauge was on.");
        } else if (count == 0 && fault.isEmpty()) {
            throw new InputException("there is no data: no row has a value for each of "
                    + Stream.of(fields)
                            .map(Field::column)
                            .filter(column -> column.need() == Column.Need.ALWAYS)
                            .map(Column::example)
                            .collect(Collectors.joining(", "))
                    + ".");
        } else if (source.hasSpan() && !spanHasRow) {
            throw new InputException("no row lies between --from and --to. The log runs from " + Words.digits(firstS, 7)
                    + " to " + Words.digits(lastS, 7) + " s.");
        }
        List<String> warnings = new ArrayList<>(numbers.warnings(table.separator()));
        warnings.addAll(table.warnings());
        places().forEach(place -> warnings.addAll(place.conversion().warnings()));
        if (outOfRangeCount > 0) {
            warnings.add("Rows left out because the gauge's signal is outside the range of its law: " + outOfRangeCount
                    + ".");
        }
        if (repeatCount > 0) {
            warnings.add("Rows left out because they repeat an earlier row: " + repeatCount + ".");
        }
        if (incompleteCount > 0) {
            warnings.add("Rows left out because a reading is missing: " + incompleteCount + ".");
        }
        if (heldCount > 0) {
            warnings.add("Rows with no temperature, which took the last one given: " + heldCount + ".");
        }
        return new LogReader.Summary(
                simulated,
                Optional.of(gas).filter(name -> !name.isEmpty()),
                fault,
                warnings,
                timed ? overview.curves() : Map.of());
    }

    private double value(List<String> cells, int column) {
        Header.Place place = fields[column].place;
        if (place == null) {
            return column == wall && source.wallK().isPresent()
                    ? source.wallK().get().value()
                    : Double.NaN;
        }
        if (column == 0 && stamps.isPresent()) {
            return stamps.get().parse(cell(cells, place.index()));
        }
        double reading = numbers.parse(cells, place.index(), place.heading());
        double value = place.conversion().toSi(reading, fields[column].column.isDifference());
        outOfRangeCount += Double.isNaN(value) && !Double.isNaN(reading) ? 1 : 0;
        return value;
    }

    /**
     * Whether the row is a footer or a repeated header. In a table without a time column, that is a row with no
     * numbers, or a summary row such as a total.
     */
    private boolean isFooterOrHeader(List<String> cells) {
        return timed
                ? isWords(cell(cells, timeColumn))
                : columnsInUse().stream().noneMatch(index -> Numbers.isNumber(cell(cells, index)))
                        || SUMMARY.matcher(cell(cells, 0)).matches();
    }

    /** Two logs that were joined may differ in their units, or in the order of their columns. */
    private void requireSameUnits(List<String> cells) {
        for (int index : columnsInUse()) {
            String cell = cell(cells, index);
            Heading first = header.parsed(index);
            Heading again = Heading.of(cell);
            if (again.unit().isPresent()
                    && first.unit().isPresent()
                    && !first.text().endsWith("[" + cell + "]")
                    && !cell.matches("(?i)min|[\\d.,]+ ?\\D+")
                    && !(again.unit().equals(first.unit())
                            && again.factor().value() == first.factor().value())) {
                throw new InputException("the heading " + Words.quote(first.text()) + " changes to " + Words.quote(cell)
                        + ". Split the file there.");
            }
        }
    }

    /** Accepts a row as the next in time. Returns false if it duplicates an earlier row. */
    private boolean advance(double[] values) {
        originS = !Double.isNaN(originS) ? originS : values[0] >= EARLIEST_EPOCH_S ? values[0] : 0;
        values[0] -= originS;
        if (values[0] <= lastS) {
            if (recent.stream().anyMatch(earlier -> Arrays.equals(earlier, values))) {
                return false;
            }
            throw new InputException("the time does not move forward in the column "
                    + Words.quote(Objects.requireNonNull(fields[0].place).heading()) + ". "
                    + (values[0] == lastS
                            ? "Two different readings have the same time: export it with more digits, or remove one."
                            : "Split a log whose clock restarts, or sort its rows by time."));
        }
        firstS = recent.isEmpty() ? values[0] : firstS;
        lastS = values[0];
        spanHasRow |= fromS <= lastS && lastS <= toS;
        overview.add(values);
        recent.addFirst(values);
        if (recent.size() > RECENT_ROWS) {
            recent.removeLast();
        }
        return true;
    }

    static String cell(List<String> cells, int index) {
        return index >= 0 && index < cells.size() ? cells.get(index) : "";
    }

    private static boolean isWords(String cell) {
        return !cell.isEmpty() && Character.isLetter(cell.charAt(0)) && !Timestamps.isStamp(cell);
    }
}
