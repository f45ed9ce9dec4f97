package org.flowverifier.metrology.series;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.apache.commons.math3.stat.StatUtils;

/**
 * A growing table of readings in time order, with the time in column 0. It is not thread-safe. To bound its memory, it
 * averages neighbouring rows once it holds half a million; averaging does not change a fitted line.
 */
public final class Columns {
    private static final int MAX_ROWS = 1 << 19;

    /** A part with this many rows shares its source's arrays. A shorter one is copied, so that it does not keep them alive. */
    private static final int SHARED_ROWS = 1 << 15;

    private final int rowLimit;
    /** Other tables may share these arrays, so a row that has been written is never overwritten. */
    private final double[][] columns;

    private final double[] sums;
    /** Where the first row is in the arrays. */
    private int first;
    /** How many rows fit before the arrays must be replaced. */
    private int capacity;

    private int size;
    private int blockRows = 1;
    private int summedRows;

    public Columns(int count) {
        this(count, MAX_ROWS);
    }

    /** A table that starts to average at this number of rows, which must be even. */
    public Columns(int count, int rowLimit) {
        if (rowLimit < 2 || rowLimit % 2 != 0) {
            throw new IllegalArgumentException("The number of rows must be a positive, even number");
        }
        this.rowLimit = rowLimit;
        columns = new double[count][0];
        sums = new double[count];
    }

    private Columns(Columns source, UnaryOperator<double[]> change) {
        rowLimit = source.rowLimit;
        columns = Arrays.stream(source.columns).map(change).toArray(double[][]::new);
        sums = new double[columns.length];
        size = columns[0].length;
        capacity = size;
    }

    public static Columns of(double[] timesS, double[] values) {
        var rows = new Columns(2);
        for (int i = 0; i < timesS.length; i++) {
            rows.add(timesS[i], values[i]);
        }
        return rows;
    }

    public void add(double... row) {
        for (int i = 0; i < sums.length; i++) {
            sums[i] = summedRows == 0 ? row[i] : sums[i] + row[i];
        }
        if (++summedRows < blockRows) {
            return;
        }
        if (size == capacity) {
            capacity = Math.min(rowLimit, 256 + 2 * size);
            Arrays.setAll(columns, i -> Arrays.copyOf(first == 0 ? columns[i] : column(i), capacity));
            first = 0;
        }
        for (int i = 0; i < columns.length; i++) {
            columns[i][size] = sums[i] / blockRows;
        }
        summedRows = 0;
        if (++size == rowLimit) {
            size /= 2;
            blockRows *= 2;
            Arrays.setAll(columns, i -> pairsAveraged(columns[i]));
        }
    }

    private static double[] pairsAveraged(double[] full) {
        double[] means = new double[full.length];
        for (int i = 0; i < full.length / 2; i++) {
            means[i] = (full[2 * i] + full[2 * i + 1]) / 2;
        }
        return means;
    }

    /** Drops the rows at and after the given time. */
    public void dropFrom(double timeS) {
        summedRows = 0;
        while (size > 0 && timeS(size - 1) >= timeS) {
            size--;
            capacity = size;
        }
    }

    public int size() {
        return size;
    }

    public double timeS(int row) {
        return columns[0][first + row];
    }

    public double durationS() {
        return size == 0 ? 0 : timeS(size - 1) - timeS(0);
    }

    public double get(int column, int row) {
        return columns[column][first + row];
    }

    public double[] column(int column) {
        return Arrays.copyOfRange(columns[column], first, first + size);
    }

    public double mean(int column) {
        return StatUtils.mean(columns[column], first, size);
    }

    /** The rows from one time to another, both included. */
    public Columns between(double fromS, double toS) {
        int found = Arrays.binarySearch(columns[0], first, first + size, fromS);
        int from = found >= 0 ? found : -found - 1;
        found = Arrays.binarySearch(columns[0], first, first + size, toS);
        int to = Math.max(from, found >= 0 ? found + 1 : -found - 1);
        if (to - from < SHARED_ROWS) {
            return new Columns(this, column -> Arrays.copyOfRange(column, from, to));
        }
        var part = new Columns(this, UnaryOperator.identity());
        part.first = from;
        part.size = to - from;
        part.capacity = part.size;
        return part;
    }

    /**
     * Averages neighbouring rows until at most {@code mostRows} remain. A fitted slope and its uncertainty are
     * unchanged.
     */
    public Columns condensed(int mostRows) {
        // Blocks of equal length all have the same noise. The few oldest rows that do not fill a block are left out.
        int length = Math.max(1, (size + mostRows - 1) / mostRows);
        return new Columns(this, column -> {
            double[] means = new double[size / length];
            Arrays.setAll(means, i -> StatUtils.sum(column, first + size % length + i * length, length) / length);
            return means;
        });
    }

    /**
     * Like {@link #condensed}, but averages over equal intervals of time, so that no average spans a gap in the data.
     */
    public Columns binned(int mostRows) {
        var bins = new Columns(columns.length);
        double widthS = size <= mostRows ? 0 : durationS() / mostRows;
        int end;
        for (int start = 0; start < size; start = end) {
            end = start + 1;
            while (end < size && timeS(end) - timeS(start) < widthS) {
                end++;
            }
            double[] means = new double[columns.length];
            for (int i = 0; i < means.length; i++) {
                means[i] = StatUtils.mean(columns[i], first + start, end - start);
            }
            bins.add(means);
        }
        return bins;
    }
}
