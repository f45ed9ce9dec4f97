package org.flowverifier.controller.logs;

import java.io.BufferedReader;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;

/** A file's headings and rows of cells, whatever its format. */
interface Table {
    /** Reads as far as the first row. */
    static Table open(BufferedReader text) throws IOException {
        return LabViewTable.recognizes(text) ? new LabViewTable(text) : new PlainTable(Layout.of(text), text);
    }

    Header header();

    char separator();

    /** Hands over each row, and adds its line to any refusal. The columns in use count from 0. */
    void forEachRow(List<Integer> used, Consumer<List<String>> sink);

    /** Once all is read. */
    default List<String> warnings() {
        return List.of();
    }
}
