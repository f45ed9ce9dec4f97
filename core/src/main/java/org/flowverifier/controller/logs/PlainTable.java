package org.flowverifier.controller.logs;

import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.Reader;
import java.util.List;
import java.util.function.Consumer;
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
    public void forEachRow(List<Integer> used, Consumer<List<String>> sink) {
        for (CsvRecord record : layout.cells().reader(text)) {
            try {
                sink.accept(layout.cells().of(record));
            } catch (InputException refusal) {
                throw refusal.at("line " + (layout.firstLine() + record.getStartingLineNumber()));
            }
        }
    }
}
