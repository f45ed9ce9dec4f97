package org.flowverifier.controller.logs;

/**
 * The cells of many rows, end to end, so that a row needs no arrays of its own. A cell never changes once it is added.
 */
final class CellBuffer {
    /** A whole number of this many digits, and a power of ten up to it, are exact as doubles. */
    private static final int EXACT_DIGITS = 15;

    private static final int USUAL_CHARACTERS = 1 << 16;
    private static final int USUAL_CELLS = 1 << 13;
    private static final char NO_MARK = 0;

    private final char[] text;
    /** Where each cell starts in the text, and then where the last one ends. */
    private final int[] bounds;

    private final double[] decimals;
    private final char[] marks;
    private int size;

    CellBuffer(int characters, int cells) {
        text = new char[characters];
        bounds = new int[cells + 1];
        decimals = new double[cells];
        marks = new char[cells];
    }

    int size() {
        return size;
    }

    boolean hasRoomFor(int length) {
        return size < decimals.length && bounds[size] + length <= text.length;
    }

    /** A new buffer that starts with this one's last cells, and has room for another of this length. */
    CellBuffer continued(int lastCells, int length) {
        int first = size - lastCells;
        var next = new CellBuffer(
                Math.max(2 * (characters(first, lastCells) + length), Math.min(2 * text.length, USUAL_CHARACTERS)),
                Math.max(2 * (lastCells + 1), Math.min(2 * decimals.length, USUAL_CELLS)));
        for (int cell = first; cell < size; cell++) {
            next.add(text, bounds[cell], characters(cell, 1), !Double.isNaN(decimals[cell]));
        }
        return next;
    }

    /** Only a cell that is added as numeric can be a {@link #shortDecimal}. */
    void add(char[] source, int offset, int length, boolean numeric) {
        System.arraycopy(source, offset, text, bounds[size], length);
        bounds[size + 1] = bounds[size] + length;
        decimals[size] = numeric ? parse(source, offset, offset + length) : Double.NaN;
        size++;
    }

    int characters(int firstCell, int cells) {
        return bounds[firstCell + cells] - bounds[firstCell];
    }

    String text(int cell) {
        return new String(text, bounds[cell], characters(cell, 1));
    }

    boolean startsWithDigit(int cell) {
        return bounds[cell] < bounds[cell + 1] && isDigit(text[bounds[cell]]);
    }

    double shortDecimal(int cell, char mark) {
        return marks[cell] == mark || marks[cell] == NO_MARK ? decimals[cell] : Double.NaN;
    }

    /** Also notes the new cell's decimal mark. One division of two exact numbers rounds as {@link Double#parseDouble} does. */
    private double parse(char[] source, int from, int to) {
        boolean negative = from < to && source[from] == '-';
        int start = negative ? from + 1 : from;
        long whole = 0;
        long scale = 0;
        for (int i = start; i < to; i++) {
            char next = source[i];
            if (isDigit(next)) {
                whole = 10 * whole + (next - '0');
                scale *= 10;
            } else if ((next == '.' || next == ',') && marks[size] == NO_MARK) {
                marks[size] = next;
                scale = 1;
            } else {
                return Double.NaN;
            }
        }
        boolean marked = marks[size] != NO_MARK;
        int digits = to - start - (marked ? 1 : 0);
        double value =
                digits == 0 || digits > EXACT_DIGITS ? Double.NaN : (double) whole / (double) (marked ? scale : 1);
        return negative ? -value : value;
    }

    private static boolean isDigit(char character) {
        return character >= '0' && character <= '9';
    }
}
