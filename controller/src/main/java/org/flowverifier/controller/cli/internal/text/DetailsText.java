package org.flowverifier.controller.cli.internal.text;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flowverifier.controller.methods.internal.TextLayout;
import org.flowverifier.metrology.Words;
import org.jspecify.annotations.Nullable;

/** A tool's figures for a person to read. One with a standard uncertainty shows it in brackets. */
public final class DetailsText {
    private DetailsText() {}

    public static void add(Table table, Map<String, Object> details) {
        details.keySet().forEach(name -> add(table, details, name));
    }

    /** The remarks and the figures that a method shows beside its flow. */
    static void addToFlow(Table table, Map<String, Object> details, TextLayout layout) {
        layout.remarks().forEach(remark -> table.row(remark.label(), "%s", remark.text()));
        layout.detailKeys().forEach(name -> add(table, details, name));
    }

    private static void add(Table table, Map<String, Object> details, String name) {
        Object value = details.get(name);
        if (value == null
                || value.equals("")
                || name.startsWith("u_")
                || (name.equals("runs") && details.containsKey("points"))) {
            return;
        } else if (name.equals("config")) {
            table.row("For the config", "");
            value.toString().lines().forEach(line -> table.row("", "%s", line));
        } else if (value instanceof List<?> rows && !rows.isEmpty() && rows.get(0) instanceof Map<?, ?> first) {
            List<String> columns = first.keySet().stream()
                    .map(String::valueOf)
                    .filter(column -> !column.startsWith("u_"))
                    .toList();
            columns(columns, rows.stream().map(row -> (Map<?, ?>) row).toList())
                    .lines()
                    .forEach(line -> table.row("", "%s", line));
        } else {
            table.row("", "%-26s %s", name, shown(details, name));
        }
    }

    /** A text table in which each column is as wide as its longest cell. */
    public static String columns(List<String> names, List<? extends Map<?, ?>> rows) {
        List<List<String>> cells = Stream.concat(
                        Stream.of(names),
                        rows.stream()
                                .map(row -> names.stream()
                                        .map(name -> row.containsKey(name) ? shown(row, name) : "")
                                        .toList()))
                .toList();
        int[] widths = IntStream.range(0, names.size())
                .map(i -> cells.stream()
                        .mapToInt(row -> row.get(i).length())
                        .max()
                        .orElseThrow())
                .toArray();
        return cells.stream()
                .map(row -> IntStream.range(0, widths.length)
                                .mapToObj(i -> Words.format("%-" + widths[i] + "s", row.get(i)))
                                .collect(Collectors.joining("  "))
                                .stripTrailing()
                        + "\n")
                .collect(Collectors.joining());
    }

    private static String shown(Map<?, ?> figures, String name) {
        return figures.get(name) instanceof Number number && figures.get("u_" + name) instanceof Number uncertainty
                ? Words.concise(number.doubleValue(), uncertainty.doubleValue())
                : plain(figures.get(name));
    }

    private static String plain(@Nullable Object value) {
        if (value instanceof List<?> items) {
            return items.stream().map(DetailsText::plain).collect(Collectors.joining(", "));
        }
        return value instanceof Double number ? Words.digits(number, 6) : String.valueOf(value);
    }
}
