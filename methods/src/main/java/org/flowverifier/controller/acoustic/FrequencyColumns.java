package org.flowverifier.controller.acoustic;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flowverifier.controller.logs.Column;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.acoustic.Mode;
import org.flowverifier.metrology.acoustic.Resonator;
import org.flowverifier.metrology.gas.Gas;
import org.flowverifier.metrology.gas.GasState;
import org.flowverifier.metrology.units.Dimension;

/**
 * Chooses a log's columns of frequency, and tells which mode each one holds. A heading such as {@code mode4_frequency_Hz} or
 * {@code Mode 4 (Hz)} says so itself. Among several other columns in hertz, the modes are recognized by their values, because
 * a number in such a heading is as often the logger's channel.
 */
final class FrequencyColumns {
    static final Column SINGLE = Column.of("frequency_Hz", Dimension.FREQUENCY, Column.Need.WITH_GAPS);

    private static final int MOST_COLUMNS = 16;

    /** Enough for gas that is 40 K from the wall's temperature. */
    private static final double LARGEST_OFFSET = 0.07;

    /** The gas is taken to be at this temperature if the log has none. */
    private static final double ROOM_K = 296;

    private final List<Mode> modes;
    private final List<String> choices;

    private List<Column> columns = List.of();
    private List<String> headings = List.of();
    private boolean named;

    /** {@code choices} are the user's {@code --column} options. */
    FrequencyColumns(List<Mode> modes, List<String> choices) {
        this.modes = modes;
        this.choices = choices;
    }

    /** The heading of a mode's column in a recording. */
    static String heading(Mode mode) {
        return "mode" + mode.index() + "_frequency_Hz";
    }

    /** Called once, with the headings of the log's columns in hertz. */
    List<Column> choose(List<String> inHertz) {
        headings = inHertz;
        List<Mode> labelled = modes.stream()
                .filter(mode -> isChosen("mode" + mode.index() + "(_frequency_hz)?")
                        || inHertz.stream()
                                .anyMatch(Pattern.compile(pattern(mode), Pattern.CASE_INSENSITIVE)
                                        .asPredicate()))
                .toList();
        if (isChosen("frequency(_hz)?")) {
            columns = List.of(SINGLE);
        } else if (!labelled.isEmpty()) {
            named = true;
            columns = modes.stream()
                    .map(mode -> Column.of(
                                    heading(mode),
                                    Dimension.FREQUENCY,
                                    labelled.contains(mode) ? Column.Need.WITH_GAPS : Column.Need.IF_THERE)
                            .knownBy(pattern(mode)))
                    .toList();
        } else if (modes.size() > 1
                && inHertz.size() > 1
                && inHertz.size() <= MOST_COLUMNS
                && inHertz.stream()
                                .map(text -> text.toLowerCase(Locale.ROOT))
                                .distinct()
                                .count()
                        == inHertz.size()) {
            columns = IntStream.range(0, inHertz.size())
                    .mapToObj(i -> Column.of("frequency" + (i + 1) + "_Hz", Dimension.FREQUENCY, Column.Need.WITH_GAPS)
                            .knownBy("^" + Pattern.quote(inHertz.get(i).toLowerCase(Locale.ROOT)) + "$"))
                    .toList();
        } else {
            columns = List.of(SINGLE);
        }
        return columns;
    }

    int count() {
        return columns.size();
    }

    /** Whether the columns are the config's modes, in its order. */
    boolean areNamed() {
        return named;
    }

    /**
     * The mode that resonates nearest to a column's reading, if any does.
     *
     * @param wallK NaN if the log has none
     */
    Optional<Mode> recognize(Resonator any, double pressurePa, double frequencyHz, double wallK) {
        GasState state = any.gas().at(pressurePa, Double.isNaN(wallK) ? ROOM_K : wallK);
        ToDoubleFunction<Mode> offset =
                mode -> Math.abs(frequencyHz / new Resonator(any.gas(), any.tank(), mode).frequencyHz(state) - 1);
        return modes.stream()
                .min(Comparator.comparingDouble(offset))
                .filter(mode -> offset.applyAsDouble(mode) <= LARGEST_OFFSET);
    }

    /** The refusal of a log whose columns could not be told apart by their values. */
    InputException unrecognized(Gas gas) {
        return new InputException("The columns "
                + headings.stream().map(Words::quote).collect(Collectors.joining(", "))
                + " are all in hertz, but their values are not those of different modes of " + gas.formula()
                + " in this tank. Check the gas. Or say which is which, as in --column mode"
                + modes.get(0).index()
                + "=3, or choose one with --column frequency=3 and --mode.");
    }

    private boolean isChosen(String name) {
        return choices.stream().anyMatch(option -> option.matches("(?is)\\s*" + name + "\\s*=.*"));
    }

    private static String pattern(Mode mode) {
        return "(^|[^a-z])mode[ _-]?" + mode.index() + "($|[^0-9])";
    }
}
