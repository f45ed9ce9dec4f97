package org.flowverifier.controller.logs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import de.siegmar.fastcsv.reader.CsvParseException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flowverifier.metrology.InputException;
import org.junit.jupiter.api.Test;

class ReadAheadTest {
    private static final int ROWS = 40_000;

    /** Rows of unequal width, so that they straddle the ends of buffers and of batches at every place. */
    private static final String TEXT = IntStream.range(0, ROWS)
            .mapToObj(i -> i + ";" + i + ",5" + ";x".repeat(i % 7) + "\n")
            .collect(Collectors.joining());

    @Test
    void everyRowArrivesWholeAndInOrderOnTheCallingThread() {
        List<CsvRow> rows = new ArrayList<>();
        Set<Thread> threads = new HashSet<>();

        ReadAhead.forEach(rowsOf(TEXT), row -> {
            rows.add(row);
            threads.add(Thread.currentThread());
        });

        assertThat(TEXT.length()).isGreaterThan(3 * ReadAhead.BATCH_CHARACTERS);
        assertThat(threads).containsExactly(Thread.currentThread());
        assertThat(rows.stream().map(row -> String.join(";", row) + "\n").collect(Collectors.joining()))
                .isEqualTo(TEXT);
        assertThat(rows.stream().mapToDouble(row -> row.shortDecimal(1, ',')).toArray())
                .isEqualTo(IntStream.range(0, ROWS).mapToDouble(i -> i + 0.5).toArray());
    }

    @Test
    void theRowsBeforeAFailureArriveFirst() {
        List<CsvRow> rows = new ArrayList<>();

        assertThatThrownBy(() -> ReadAhead.forEach(rowsOf(TEXT + "\"" + "x".repeat(2 * Cells.LONGEST_LINE)), rows::add))
                .isInstanceOf(CsvParseException.class);

        assertThat(rows).hasSize(ROWS);
    }

    @Test
    void aRefusalEndsTheReading() {
        Iterator<CsvRow> source = rowsOf(TEXT);

        assertThatThrownBy(() -> ReadAhead.forEach(source, row -> {
                    throw new InputException("line " + row.line());
                }))
                .hasMessage("line 1");

        assertThat(source.hasNext()).isTrue();
    }

    private static Iterator<CsvRow> rowsOf(String text) {
        return new Cells(';').reader(new StringReader(text)).iterator();
    }
}
