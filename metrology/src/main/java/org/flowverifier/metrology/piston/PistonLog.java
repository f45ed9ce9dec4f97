package org.flowverifier.metrology.piston;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.flowverifier.metrology.gas.Gas;
import org.flowverifier.metrology.series.Columns;

/** The piston method's readings, in time order. */
public final class PistonLog {
    private static final int REFERENCE = 1;
    private static final int DIFFERENCE = 2;
    private static final int WALL = 3;
    private static final int SPREAD = 4;
    private static final int COUNTS = 5;
    private static final int FINDING_BINS = 100;
    private static final double SHORTEST_STROKE_SHARE = 0.1;

    private final Columns rows;

    public PistonLog() {
        this(new Columns(6));
    }

    private PistonLog(Columns rows) {
        this.rows = rows;
    }

    /** Adds a reading. The difference is the bellows' pressure minus the reference volume's. */
    public void add(
            double timeS, double referencePa, double differencePa, double wallK, double wallSpreadK, double counts) {
        rows.add(timeS, referencePa, differencePa, wallK, wallSpreadK, counts);
    }

    public int size() {
        return rows.size();
    }

    public double[] timesS() {
        return rows.column(0);
    }

    public double[] differencesPa() {
        return rows.column(DIFFERENCE);
    }

    /** The absolute gauge's readings, which are of the reference volume. */
    public double[] referencesPa() {
        return rows.column(REFERENCE);
    }

    public double[] counts() {
        return rows.column(COUNTS);
    }

    public double meanPressurePa() {
        return rows.mean(REFERENCE) + rows.mean(DIFFERENCE);
    }

    public PistonLog between(double fromS, double toS) {
        return new PistonLog(rows.between(fromS, toS));
    }

    /** These readings, and then those of a later log. */
    public PistonLog followedBy(PistonLog later) {
        var joined = new PistonLog();
        for (Columns part : List.of(rows, later.rows)) {
            for (int i = 0; i < part.size(); i++) {
                joined.add(
                        part.timeS(i),
                        part.get(REFERENCE, i),
                        part.get(DIFFERENCE, i),
                        part.get(WALL, i),
                        part.get(SPREAD, i),
                        part.get(COUNTS, i));
            }
        }
        return joined;
    }

    public PistonLog condensed(int mostPoints) {
        return new PistonLog(rows.condensed(mostPoints));
    }

    /**
     * Finds the strokes in a log that has no stage labels: each long interval in which the piston moves inward at a
     * nearly constant speed.
     */
    public List<PistonLog> strokes() {
        PistonLog bins = condensed(FINDING_BINS);
        double[] timesS = bins.timesS();
        double[] counts = bins.counts();
        double[] speeds = IntStream.range(1, timesS.length)
                .mapToDouble(i -> (counts[i] - counts[i - 1]) / (timesS[i] - timesS[i - 1]))
                .toArray();
        double[] inward =
                Arrays.stream(speeds).filter(speed -> speed > 0).sorted().toArray();
        List<PistonLog> strokes = new ArrayList<>();
        for (int from = 0, to = 0; to <= speeds.length && inward.length > 0; to++) {
            if (to == speeds.length || !(Math.abs(speeds[to] / inward[inward.length / 2] - 1) < 0.5)) {
                // The bin at a corner may include readings from beyond the stroke, so it is left out.
                if (to - from >= Math.max(3, SHORTEST_STROKE_SHARE * speeds.length)) {
                    strokes.add(between(
                            from == 0 ? rows.timeS(0) : timesS[from + 1],
                            to == speeds.length ? Double.POSITIVE_INFINITY : timesS[to - 1]));
                }
                from = to + 1;
            }
        }
        return strokes;
    }

    /** The longest time for which either gauge repeated exactly the same reading. */
    public double longestRepeatS() {
        double longestS = 0;
        for (int column : List.of(REFERENCE, DIFFERENCE)) {
            for (int from = 0, i = 1; i < size(); i++) {
                from = rows.get(column, i) == rows.get(column, from) ? from : i;
                longestS = Math.max(longestS, rows.timeS(i) - rows.timeS(from));
            }
        }
        return longestS;
    }

    double[] spreadsK() {
        return rows.column(SPREAD);
    }

    public double durationS() {
        return rows.durationS();
    }

    double[] pressuresPa(double zeroPa) {
        return IntStream.range(0, size())
                .mapToDouble(i -> rows.get(REFERENCE, i) + rows.get(DIFFERENCE, i) - zeroPa)
                .toArray();
    }

    public double[] wallsK() {
        return rows.column(WALL);
    }

    double meanSpreadK() {
        return rows.mean(SPREAD);
    }

    double[] densitiesMolPerM3(Gas gas, double zeroPa) {
        double[] pressuresPa = pressuresPa(zeroPa);
        return IntStream.range(0, size())
                .mapToDouble(i -> gas.at(pressuresPa[i], rows.get(WALL, i)).densityMolPerM3())
                .toArray();
    }
}
