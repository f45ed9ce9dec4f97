package org.flowverifier.controller.logs;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** What was read from a table. In its text, a tilde stands for a line's end. */
record Tables(List<LogReader.Row> rows, List<String> warnings) {
    static final List<Column> RISE = List.of(Column.TIME, Column.PRESSURE);

    static Tables read(Path folder, List<Column> wanted, String text, String... options) throws IOException {
        List<LogReader.Row> rows = new ArrayList<>();
        var source = new LogSource(
                Files.writeString(folder.resolve("log.txt"), text.replace('~', '\n')),
                List.of(options),
                Optional.empty(),
                Optional.empty(),
                Optional.empty());
        return new Tables(rows, LogReader.read(source, wanted, rows::add).warnings());
    }

    double[] column(int index) {
        return IntStream.range(0, rows.size())
                .mapToDouble(i -> rows.get(i).value(index))
                .toArray();
    }
}
