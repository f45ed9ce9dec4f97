package org.flowverifier.controller.logs;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.flowverifier.metrology.series.Columns;

/** A log's main columns against time, reduced to few enough points to plot. */
final class Overview {
    private static final int POINTS = 1500;
    private static final int KEPT_ROWS = 1 << 15;

    private final List<Column> wanted;
    private final Columns kept;

    /** The first column is the time. */
    Overview(List<Column> wanted) {
        this.wanted = wanted;
        kept = new Columns(wanted.size(), KEPT_ROWS);
    }

    void add(double[] values) {
        kept.add(values);
    }

    /** Each column by its heading in the verifier's own recordings. */
    Map<String, Columns> curves() {
        Map<String, Columns> curves = new LinkedHashMap<>();
        Columns points = kept.condensed(POINTS);
        IntStream.range(1, wanted.size())
                .filter(i -> wanted.get(i).need() != Column.Need.IF_THERE)
                .forEach(i -> curves.put(wanted.get(i).example(), Columns.of(points.column(0), points.column(i))));
        return curves;
    }
}
