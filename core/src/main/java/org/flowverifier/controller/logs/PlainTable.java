package org.flowverifier.controller.logs;

import java.io.Reader;
import java.util.List;
import java.util.function.ObjIntConsumer;
import org.flowverifier.metrology.InputException;

/** A table in CSV or a similar format. The reader must be positioned at the first data row. */
record PlainTable(Layout layout, Reader text) implements Table {
    @Override
    public Header header() {
        return new Header(layout.headings(), layout.firstCells());
    }

    @Override
    public char separator() {
        return layout.cells().separator();
    }

    @Override
    public void forEachRow(List<Integer> used, ObjIntConsumer<List<String>> sink) {
        boolean[] numeric =
                new boolean[used.stream().mapToInt(index -> index + 1).max().orElse(0)];
        used.forEach(index -> numeric[index] = true);
        ReadAhead.forEach(
                layout.cells()
                        .reader(text, index -> index < numeric.length && numeric[index])
                        .iterator(),
                row -> {
                    int line = layout.firstLine() + (int) row.line();
                    try {
                        sink.accept(layout.cells().of(row), line);
                    } catch (InputException refusal) {
                        throw refusal.at("line " + line);
                    }
                });
    }
}
