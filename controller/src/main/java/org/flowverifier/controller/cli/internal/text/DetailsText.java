package org.flowverifier.controller.cli.internal.text;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.text.WordUtils;
import org.flowverifier.controller.methods.internal.TextLayout;
import org.flowverifier.controller.result.internal.DetailLabel;
import org.flowverifier.controller.result.internal.Rounded;
import org.jspecify.annotations.Nullable;

/** A result's details for a person to read. Each label and unit follows from its key, so a new detail needs no code here. */
public final class DetailsText {
    private static final String UNCERTAINTY = "u_";
    private static final String CONFIG = "config";

    /** A longer heading of a column is put on several lines, so that a table fits 80 columns. */
    private static final int HEADING_WIDTH = 13;

    private final Table table;

    /** The relative expanded uncertainty of the result's flow, which sets the digits of its other flows. */
    private final double flowUncertainty;

    private boolean showsUncertainty;

    private DetailsText(Table table, double flowUncertainty) {
        this.table = table;
        this.flowUncertainty = flowUncertainty;
    }

    /** Adds all of a tool's figures: single ones first, then tables, and last any lines for the config. */
    public static void add(Table table, Map<String, Object> details) {
        new DetailsText(table, 0).add(details, List.copyOf(details.keySet()));
    }

    /** Adds the remarks and the figures that a method shows beside its flow. */
    static void addToFlow(Table table, Map<String, Object> details, TextLayout layout, double flowUncertainty) {
        layout.remarks().forEach(remark -> table.row(remark.label(), "%s", remark.text()));
        new DetailsText(table, flowUncertainty).add(details, layout.detailKeys());
    }

    private void add(Map<?, ?> details, List<String> keys) {
        List<String> shown = keys.stream().filter(key -> isShown(details, key)).toList();
        for (String key : shown) {
            if (details.get(key) instanceof Map<?, ?> group) {
                add(group, keysOf(List.of(group)));
            } else if (!key.equals(CONFIG) && rowsOf(details.get(key)).isEmpty()) {
                addFigure(details, key);
            }
        }
        shown.forEach(key -> addRows(key, rowsOf(details.get(key))));
        if (showsUncertainty && flowUncertainty == 0) {
            table.note(FigureText.COVERAGE_NOTE);
        }
        if (shown.contains(CONFIG)) {
            table.section("For the config, with the standard uncertainty in brackets");
            String.valueOf(details.get(CONFIG)).lines().forEach(table::verbatim);
        }
    }

    private void addFigure(Map<?, ?> details, String key) {
        DetailLabel label = label(key);
        String text = (cell(details, key) + " " + label.unit().replaceFirst("^1/", "per ")).strip();
        if (details.get(key) instanceof String) {
            table.verbatim(label.label(), text);
        } else {
            table.row(label.label(), "%s", text);
        }
    }

    private void addRows(String key, List<Map<?, ?>> rows) {
        if (rows.isEmpty()) {
            return;
        }
        List<String> keys = keysOf(rows).stream()
                .filter(column -> rows.stream().anyMatch(row -> isShown(row, column)))
                .toList();
        var columns = new TextColumns(
                keys.stream().map(column -> heading(label(column))).toList());
        rows.forEach(row -> columns.row(keys.stream()
                .map(column -> isShown(row, column) ? cell(row, column) : "")
                .toList()));
        table.section(label(key).label()).columns(columns);
    }

    private static String heading(DetailLabel label) {
        return WordUtils.wrap(label.label(), HEADING_WIDTH, "\n", false)
                + (label.unit().isEmpty() ? "" : "\n(" + label.unit() + ")");
    }

    /** An uncertainty is shown beside its figure. Only one that has no figure stands by itself. */
    private static boolean isShown(Map<?, ?> figures, String key) {
        Object value = figures.get(key);
        return value != null
                && !value.equals("")
                && !value.equals(List.of())
                && !(key.startsWith(UNCERTAINTY) && figures.containsKey(key.substring(UNCERTAINTY.length())));
    }

    private static DetailLabel label(String key) {
        if (!key.startsWith(UNCERTAINTY)) {
            return DetailLabel.of(key);
        }
        DetailLabel figure = DetailLabel.of(key.substring(UNCERTAINTY.length()));
        return new DetailLabel(figure.label() + " uncertainty", figure.unit());
    }

    private String cell(Map<?, ?> figures, String key) {
        return text(key, figures.get(key), figures.get(UNCERTAINTY + key));
    }

    private String text(String key, @Nullable Object value, @Nullable Object uncertainty) {
        if (value instanceof List<?> items) {
            List<?> uncertainties = uncertainty instanceof List<?> list ? list : List.of();
            return IntStream.range(0, items.size())
                    .mapToObj(i -> text(key, items.get(i), i < uncertainties.size() ? uncertainties.get(i) : null))
                    .collect(Collectors.joining(", "));
        } else if (value instanceof Boolean yes) {
            return yes ? "yes" : "no";
        } else if (value instanceof Number number && uncertainty instanceof Number standard) {
            showsUncertainty = true;
            return FigureText.withUncertainty(number.doubleValue(), standard.doubleValue());
        } else if (value instanceof Double number) {
            return number(key, number);
        }
        return key.equals("time") ? FigureText.minute(String.valueOf(value)) : String.valueOf(value);
    }

    private String number(String key, double value) {
        DetailLabel label = label(key);
        if (key.startsWith(UNCERTAINTY)) {
            return Rounded.twoDigits(FigureText.COVERAGE_FACTOR * value);
        } else if (flowUncertainty > 0 && label.unit().matches("sccm|mol/s|g/s")) {
            return Rounded.of(value, flowUncertainty * Math.abs(value)).value();
        }
        return FigureText.of(value, label);
    }

    /** Empty unless the value is a list of rows. */
    private static List<Map<?, ?>> rowsOf(@Nullable Object value) {
        return value instanceof List<?> items
                ? items.stream()
                        .filter(Map.class::isInstance)
                        .<Map<?, ?>>map(row -> (Map<?, ?>) row)
                        .toList()
                : List.of();
    }

    /** A row may lack a key that a later one has. */
    private static List<String> keysOf(List<Map<?, ?>> rows) {
        return rows.stream()
                .flatMap(row -> row.keySet().stream())
                .map(String::valueOf)
                .distinct()
                .toList();
    }
}
