package org.flowverifier.metrology.series;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.apache.commons.math3.stat.StatUtils;
import org.flowverifier.metrology.uncertainty.Series;

/**
 * A growing table of readings in time order, with the time in column 0. It is not thread-safe. To bound its memory, it
 * averages neighbouring rows once it holds half a million; averaging does not change a fitted line.
 */
public final class Columns {
    private static final int MAX_ROWS = 1 << 19;

    private final double[][] columns;
    private final double[] sums;
    private int size;
    private int blockRows = 1;
    private int summedRows;

    public Columns(int count) {
        columns = new double[count][0];
        sums = new double[count];
    }

    private Columns(Columns source, UnaryOperator<double[]> change) {
        columns = Arrays.stream(source.columns).map(change).toArray(double[][]::new);
        sums = new double[columns.length];
        size = columns[0].length;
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
        if (size == columns[0].length) {
            Arrays.setAll(columns, i -> Arrays.copyOf(columns[i], Math.min(MAX_ROWS, 256 + size + size / 2)));
        }
        for (int i = 0; i < columns.length; i++) {
            columns[i][size] = sums[i] / blockRows;
        }
        summedRows = 0;
        if (++size == MAX_ROWS) {
            size /= 2;
            blockRows *= 2;
            for (double[] column : columns) {
                for (int i = 0; i < size; i++) {
                    column[i] = (column[2 * i] + column[2 * i + 1]) / 2;
                }
            }
        }
    }

    /** Drops the rows at and after the given time. */
    public void dropFrom(double timeS) {
        summedRows = 0;
        while (size > 0 && timeS(size - 1) >= timeS) {
            size--;
        }
    }

    public int size() {
        return size;
    }

    public double timeS(int row) {
        return columns[0][row];
    }

    public double durationS() {
        return size == 0 ? 0 : timeS(size - 1) - timeS(0);
    }

    public double get(int column, int row) {
        return columns[column][row];
    }

    public double[] column(int column) {
        return Arrays.copyOf(columns[column], size);
    }

    public double mean(int column) {
        return StatUtils.mean(columns[column], 0, size);
    }

    /** The rows from one time to another, both included. */
    public Columns between(double fromS, double toS) {
        int found = Arrays.binarySearch(columns[0], 0, size, fromS);
        int from = found >= 0 ? found : -found - 1;
        found = Arrays.binarySearch(columns[0], 0, size, toS);
        int to = Math.max(from, found >= 0 ? found + 1 : -found - 1);
        return new Columns(this, column -> Arrays.copyOfRange(column, from, to));
    }

    /**
     * Averages neighbouring rows until at most {@code mostRows} remain. A fitted slope and its uncertainty are
     * unchanged.
     */
    public Columns condensed(int mostRows) {
        // Blocks of equal length all have the same noise. The few oldest rows that do not fill a block are left out.
        int length = Math.max(1, (size + mostRows - 1) / mostRows);
        return new Columns(
                this, column -> Series.blockMeans(Arrays.copyOfRange(column, size % length, size), size / length));
    }

    /**
     * Like {@link #condensed}, but averages over equal intervals of time, so that no average spans a gap in the data.
     */
    public Columns binned(int mostRows) {
        var bins = new Columns(columns.length);
        double widthS = size <= mostRows ? 0 : durationS() / mostRows;
        int end;
        for (int first = 0; first < size; first = end) {
            end = first + 1;
            while (end < size && timeS(end) - timeS(first) < widthS) {
                end++;
            }
            double[] means = new double[columns.length];
            for (int i = 0; i < means.length; i++) {
                means[i] = StatUtils.mean(columns[i], first, end - first);
            }
            bins.add(means);
        }
        return bins;
    }
}
