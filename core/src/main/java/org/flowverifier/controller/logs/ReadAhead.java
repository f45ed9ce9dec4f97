package org.flowverifier.controller.logs;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ForkJoinTask;
import java.util.function.Consumer;

/** Splits a file into rows and parses their numbers on a second thread, one batch ahead of the thread that uses them. */
final class ReadAhead {
    /** A batch ends after this many characters, which bounds its memory however long its rows are. */
    static final int BATCH_CHARACTERS = 1 << 17;

    /** The failure, if there is one, came after these rows. */
    private record Batch(List<CsvRow> rows, boolean last, Optional<RuntimeException> failure) {}

    private ReadAhead() {}

    /**
     * Passes the rows to the sink in order, on the calling thread. If reading fails, the sink first gets every row before
     * the failure. The source is no longer in use when this returns or throws.
     */
    static void forEach(Iterator<CsvRow> source, Consumer<CsvRow> sink) {
        Batch batch = read(source);
        while (!batch.last) {
            ForkJoinTask<Batch> next = ForkJoinTask.adapt(() -> read(source)).fork();
            try {
                batch.rows.forEach(sink);
            } finally {
                batch = next.join();
            }
        }
        batch.rows.forEach(sink);
        if (batch.failure.isPresent()) {
            throw batch.failure.get();
        }
    }

    private static Batch read(Iterator<CsvRow> source) {
        List<CsvRow> rows = new ArrayList<>();
        try {
            int size = 0;
            while (size < BATCH_CHARACTERS && source.hasNext()) {
                CsvRow row = source.next();
                rows.add(row);
                size += row.length();
            }
            return new Batch(rows, size < BATCH_CHARACTERS, Optional.empty());
        } catch (RuntimeException failure) {
            return new Batch(rows, true, Optional.of(failure));
        }
    }
}
