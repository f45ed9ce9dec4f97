package org.flowverifier.controller.logs;

import de.siegmar.fastcsv.reader.AbstractBaseCsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.RecordWrapper;
import java.util.function.IntPredicate;

/** Makes rows of the cells that the CSV parser finds. */
final class RowCollector extends AbstractBaseCsvCallbackHandler<CsvRow> {
    private static final int MOST_CHARACTERS = 16 * Cells.LONGEST_LINE;
    /** A row may pass the limit on columns, so that it can be refused with its line number. */
    private static final int MOST_CELLS = 16 * Cells.MOST_COLUMNS;

    private final IntPredicate numeric;
    private CellBuffer cells = new CellBuffer(0, 0);

    /** @param numeric whether the cell with this index will be read as a number */
    RowCollector(IntPredicate numeric) {
        this.numeric = numeric;
    }

    @Override
    protected void handleField(int index, char[] buffer, int offset, int length, boolean quoted) {
        if (index == MOST_CELLS || cells.characters(cells.size() - index, index) + length > MOST_CHARACTERS) {
            throw new CsvParseException("The row is too long");
        }
        if (!cells.hasRoomFor(length)) {
            cells = cells.continued(index, length);
        }
        cells.add(buffer, offset, length, numeric.test(index));
    }

    @Override
    protected RecordWrapper<CsvRow> buildRecord() {
        int count = getFieldCount();
        return wrapRecord(new CsvRow(cells, cells.size() - count, count, getStartingLineNumber()));
    }
}
