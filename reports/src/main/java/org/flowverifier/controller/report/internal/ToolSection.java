package org.flowverifier.controller.report.internal;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.flowverifier.controller.result.Result;
import org.flowverifier.controller.result.internal.DetailLabel;
import org.flowverifier.controller.result.internal.Rounded;
import org.jspecify.annotations.Nullable;

/** The result of a check or a calibration of the rig, such as a leak check. Its figures are whatever its details hold. */
record ToolSection(Result result) implements ResultSection {

    @Override
    public List<String> summary() {
        List<String> lines = new ArrayList<>(List.of(Wording.task(result)));
        Figure.allOf(result.details()).stream()
                .filter(figure -> figure.expandedUncertainty().isPresent())
                .findFirst()
                .ifPresent(figure -> lines.add(
                        figure.label().label() + ": " + figure.text() + ", with the expanded uncertainty U (k = 2)."));
        if (result.calibrated() != null) {
            lines.add("The verifier stored this calibration for its later measurements.");
        }
        return lines;
    }

    @Override
    public void addTo(Html page) {
        if (!result.valid()) {
            return;
        }
        Map<String, Object> details = result.details();
        List<List<String>> rows = new ArrayList<>();
        Map<String, Table> tables = new LinkedHashMap<>();
        for (String key : Figure.resultKeys(details)) {
            DetailLabel label = DetailLabel.of(key);
            if (details.get(key) instanceof List<?> items
                    && !items.isEmpty()
                    && items.stream().allMatch(Map.class::isInstance)) {
                tables.put(
                        label.label(),
                        table(items.stream()
                                .<Map<?, ?>>map(item -> (Map<?, ?>) item)
                                .toList()));
            } else {
                Optional<Rounded> number = Figure.of(details, key).map(Figure::rounded);
                rows.add(List.of(
                        label.label(),
                        number.map(Rounded::mantissa).map(Typeset::number).orElseGet(() -> plain(details.get(key))),
                        number.map(Rounded::uncertaintyMantissa).orElse(""),
                        number.map(figure -> Typeset.scaledUnit(figure, label.typesetUnit()))
                                .orElse(label.typesetUnit())));
            }
        }
        page.heading("Results");
        if (!rows.isEmpty()) {
            page.table(new Table(
                    List.of(
                            Table.text("Quantity"),
                            Table.number("Value"),
                            Table.number("U (k = 2)"),
                            Table.whole("Unit")),
                    rows));
        }
        tables.forEach((title, table) -> page.subheading(title).table(table));
    }

    private static Table table(List<Map<?, ?>> items) {
        List<String> keys = items.stream()
                .flatMap(item -> Figure.resultKeys(item).stream())
                .distinct()
                .toList();
        return new Table(
                keys.stream()
                        .map(key -> Table.number(DetailLabel.of(key).heading()))
                        .toList(),
                items.stream()
                        .map(item -> keys.stream()
                                .map(key -> Figure.of(item, key)
                                        .map(figure -> Typeset.interval(figure.rounded(), ""))
                                        .orElseGet(() -> plain(item.get(key))))
                                .toList())
                        .toList());
    }

    private static String plain(@Nullable Object value) {
        if (value instanceof List<?> items) {
            return items.stream().map(ToolSection::plain).collect(Collectors.joining(", "));
        } else if (value instanceof Boolean yes) {
            return yes ? "Yes" : "No";
        }
        return value instanceof Number number ? Typeset.exact(number.doubleValue()) : Objects.toString(value, "");
    }
}
