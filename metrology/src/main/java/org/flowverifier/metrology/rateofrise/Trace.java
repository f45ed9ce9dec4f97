package org.flowverifier.metrology.rateofrise;

import org.flowverifier.metrology.series.Columns;

/** A growing series of a vessel's readings, in time order. It is not thread-safe. */
public final class Trace {
    private static final int PRESSURE = 1;
    private static final int WALL = 2;
    private static final int SPREAD = 3;

    private final Columns rows;

    public Trace() {
        this(new Columns(4));
    }

    private Trace(Columns rows) {
        this.rows = rows;
    }

    /** Adds a reading. The spread is the warmest wall sensor's temperature minus the coldest one's. */
    public void add(double timeS, double pressurePa, double wallK, double wallSpreadK) {
        rows.add(timeS, pressurePa, wallK, wallSpreadK);
    }

    public int size() {
        return rows.size();
    }

    public double timeS(int index) {
        return rows.timeS(index);
    }

    public double durationS() {
        return rows.durationS();
    }

    public double pressurePa(int index) {
        return rows.get(PRESSURE, index);
    }

    double wallK(int index) {
        return rows.get(WALL, index);
    }

    public double[] timesS() {
        return rows.column(0);
    }

    public double[] pressuresPa() {
        return rows.column(PRESSURE);
    }

    public double meanPressurePa() {
        return rows.mean(PRESSURE);
    }

    public double meanWallK() {
        return rows.mean(WALL);
    }

    public double[] wallsK() {
        return rows.column(WALL);
    }

    public double meanWallSpreadK() {
        return rows.mean(SPREAD);
    }

    public Trace between(double fromS, double toS) {
        return new Trace(rows.between(fromS, toS));
    }

    /** Averages neighbouring readings until at most {@code mostPoints} remain. */
    public Trace condensed(int mostPoints) {
        return new Trace(rows.condensed(mostPoints));
    }
}
