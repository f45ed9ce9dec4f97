package org.flowverifier.controller.logs;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.flowverifier.metrology.units.Dimension;

/**
 * A column that the caller wants to read. It is found by its name if it has a pattern, and otherwise by its unit.
 *
 * @param example the column's heading in the verifier's own recordings
 * @param dimension absent for a plain number
 * @param isDifference whether it is a temperature difference, so that 1 °C means 1 K
 */
public record Column(
        String example, Optional<Dimension> dimension, Optional<Pattern> name, Need need, boolean isDifference) {
    public static final Column TIME = of("time_s", Dimension.TIME, Need.ALWAYS);
    public static final Column PRESSURE = of("pressure_Pa", Dimension.PRESSURE, Need.ALWAYS);
    public static final Column WALL = of("wall_temperature_K", Dimension.TEMPERATURE, Need.ALWAYS);
    public static final Column SPREAD = of("wall_spread_K", Dimension.TEMPERATURE, Need.IF_THERE)
            .knownBy("^wall.spread")
            .asDifference();

    /** Whether a column and its values are required. A missing value is read as NaN. */
    public enum Need {
        /** A row without it is left out. */
        ALWAYS,
        /** The column must be there, but may have gaps. */
        WITH_GAPS,
        IF_THERE
    }

    public static Column of(String example, Dimension dimension, Need need) {
        return new Column(example, Optional.of(dimension), Optional.empty(), need, false);
    }

    /** A column of plain numbers, whose heading in lower case contains the pattern. */
    public static Column named(String example, String pattern) {
        return new Column(example, Optional.empty(), Optional.of(Pattern.compile(pattern)), Need.ALWAYS, false);
    }

    /** Identifies the column by a pattern too. This is needed when another column has the same dimension. */
    public Column knownBy(String pattern) {
        return new Column(example, dimension, Optional.of(Pattern.compile(pattern)), need, isDifference);
    }

    public Column needed(Need other) {
        return new Column(example, dimension, name, other, isDifference);
    }

    public Column asDifference() {
        return new Column(example, dimension, name, need, true);
    }

    boolean isWall() {
        return example.equals(WALL.example);
    }

    boolean isCount() {
        return example.endsWith("_counts");
    }

    /**
     * Whether the column's scale is irrelevant. A single sound signal gives the same frequency and decay at any gain.
     */
    boolean hasAnyScale() {
        return example.equals("microphone");
    }

    /** The column's name in a {@code --column} option. */
    String key() {
        List<String> words = List.of(example.split("_", -1));
        return words.get(words.get(0).equals("wall") || words.get(0).equals("in") ? 1 : 0);
    }
}
