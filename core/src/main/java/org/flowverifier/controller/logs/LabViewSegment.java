package org.flowverifier.controller.logs;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.flowverifier.metrology.InputException;

/** The header of one segment of a LabVIEW measurement file. Each tag has a value in the column of each channel. */
record LabViewSegment(Map<String, List<String>> tags) {
    static final String X_VALUE = "X_Value";

    private static final Pattern ESCAPE = Pattern.compile("\\\\(2C|09|0A|0D|5C)");

    List<String> names() {
        return tags.getOrDefault(X_VALUE, List.of());
    }

    /**
     * A tag's value in one column; empty if there is none. A tag that applies to the whole file has its value in column
     * 1.
     */
    String tag(String name, int column) {
        List<String> cells = tags.getOrDefault(name, List.of());
        return column < cells.size() ? cells.get(column) : "";
    }

    boolean isChannel(int column) {
        return column > 0
                && column < names().size()
                && !List.of(X_VALUE, "Comment", "").contains(names().get(column));
    }

    /** The column that has a channel's X values. */
    int axisOf(int channel) {
        return Math.max(0, names().subList(0, channel).lastIndexOf(X_VALUE));
    }

    /** The headings, with their units. The first one stands for the X values of whichever channels are read. */
    List<String> headings() {
        return IntStream.range(0, names().size())
                .mapToObj(i -> {
                    String unit = i == 0 ? axisUnit() : isChannel(i) ? tag("Y_Unit_Label", i) : "";
                    return ESCAPE.matcher(names().get(i) + (unit.isEmpty() ? "" : " [" + unit + "]"))
                            .replaceAll(code -> code.group(1).equals("2C") ? "," : " ");
                })
                .toList();
    }

    BigDecimal number(String name, int channel) {
        String text = tag(name, channel).replace(',', '.');
        if (!text.matches("[+-]?\\d{1,30}(\\.\\d{0,30})?([eE][+-]?\\d{1,2})?")) {
            throw new InputException("the rows have no X values, and the segment's header has no number for " + name
                    + ". Save the file with an X column.");
        }
        return new BigDecimal(text);
    }

    /**
     * The segment's start time, in a form that {@link Timestamps} can parse. The excess decimals that LabVIEW writes are
     * cut off.
     */
    String stamp(int channel) {
        return (tag("Date", channel) + " " + tag("Time", channel).replaceFirst("([.,]\\d{9})\\d+$", "$1")).strip();
    }

    private String axisUnit() {
        return !tag("X_Unit_Label", 1).isEmpty()
                ? tag("X_Unit_Label", 1)
                : switch (tag("X_Dimension", 1)) {
                    case "", "Time" -> "s";
                    case "Frequency" -> "Hz";
                    default -> "";
                };
    }
}
