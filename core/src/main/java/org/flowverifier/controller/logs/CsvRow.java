package org.flowverifier.controller.logs;

import java.util.AbstractList;
import java.util.Objects;

/** The cells of one row. A cell becomes a string only when it is asked for, because most are only read as numbers. */
final class CsvRow extends AbstractList<String> {
    private final CellBuffer buffer;
    private final int first;
    private final int size;
    private final long line;

    /** The row is a run of the buffer's cells. */
    CsvRow(CellBuffer buffer, int first, int size, long line) {
        this.buffer = buffer;
        this.first = first;
        this.size = size;
        this.line = line;
    }

    @Override
    public String get(int index) {
        return Cells.tidied(raw(index));
    }

    String raw(int index) {
        return buffer.text(first + Objects.checkIndex(index, size));
    }

    @Override
    public int size() {
        return size;
    }

    /** The number of characters in the cells, plus one for each cell. */
    int length() {
        return buffer.characters(first, size) + size;
    }

    /** The line on which the row starts, from 1. */
    long line() {
        return line;
    }

    boolean startsWithDigit(int index) {
        return index < size && buffer.startsWithDigit(first + index);
    }

    /** The value of a short decimal such as -12.5, with this decimal mark or none. It is NaN for any other cell. */
    double shortDecimal(int index, char mark) {
        return index < size ? buffer.shortDecimal(first + index, mark) : Double.NaN;
    }
}
