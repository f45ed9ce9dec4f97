package org.flowverifier.metrology.acoustic;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.polynomials.PolynomialFunction;
import org.apache.commons.math3.stat.StatUtils;
import org.flowverifier.metrology.series.Columns;
import org.flowverifier.metrology.uncertainty.CurveFit;
import org.flowverifier.metrology.uncertainty.Estimate;

/** A tank's readings in order of time. The wall's temperature may be NaN. */
public final class TankLog {
    private static final int PRESSURE = 1;
    private static final int FREQUENCY = 2;
    private static final int WALL = 3;

    /** Rows that are further apart than this many usual steps have a gap between them. */
    private static final double GAP_STEPS = 3;

    private final Columns rows;

    public TankLog() {
        this(new Columns(4));
    }

    private TankLog(Columns rows) {
        this.rows = rows;
    }

    public void add(double timeS, double pressurePa, double frequencyHz, double wallK) {
        rows.add(timeS, pressurePa, frequencyHz, wallK);
    }

    public void dropFrom(double timeS) {
        rows.dropFrom(timeS);
    }

    public int size() {
        return rows.size();
    }

    double durationS() {
        return rows.durationS();
    }

    double[] timesS() {
        return rows.column(0);
    }

    double[] pressuresPa() {
        return rows.column(PRESSURE);
    }

    double[] frequenciesHz() {
        return rows.column(FREQUENCY);
    }

    double[] wallsK() {
        return rows.column(WALL);
    }

    TankLog between(double fromS, double toS) {
        return new TankLog(rows.between(fromS, toS));
    }

    /** The rows within the other log's span. */
    TankLog during(TankLog other) {
        return other.size() == 0 ? new TankLog() : between(other.rows.timeS(0), other.rows.timeS(other.size() - 1));
    }

    /**
     * The logs of several modes on the first one's rows, without the rows that fall in a gap of any. A logger may read the
     * modes in turn, so frequencies are interpolated.
     */
    static List<TankLog> aligned(List<TankLog> modes) {
        if (modes.size() == 1) {
            return modes;
        }
        TankLog first = modes.get(0);
        List<double[]> frequenciesHz =
                modes.stream().map(log -> log.frequenciesAt(first.timesS())).toList();
        List<TankLog> aligned = modes.stream().map(unused -> new TankLog()).toList();
        IntStream.range(0, first.size())
                .filter(row -> frequenciesHz.stream().noneMatch(hertz -> Double.isNaN(hertz[row])))
                .forEach(row -> {
                    for (int mode = 0; mode < modes.size(); mode++) {
                        aligned.get(mode)
                                .add(
                                        first.rows.timeS(row),
                                        first.rows.get(PRESSURE, row),
                                        frequenciesHz.get(mode)[row],
                                        first.rows.get(WALL, row));
                    }
                });
        return aligned;
    }

    /** NaN outside the log and in its gaps. The times must rise. */
    private double[] frequenciesAt(double[] timesS) {
        double[] stepsS = IntStream.range(1, size())
                .mapToDouble(i -> rows.timeS(i) - rows.timeS(i - 1))
                .toArray();
        double gapS = GAP_STEPS * StatUtils.percentile(stepsS, 50);
        double[] hertz = new double[timesS.length];
        int next = 0;
        for (int i = 0; i < hertz.length; i++) {
            while (next < size() && rows.timeS(next) < timesS[i]) {
                next++;
            }
            if (next < size() && rows.timeS(next) == timesS[i]) {
                hertz[i] = rows.get(FREQUENCY, next);
            } else if (next == 0 || next == size() || stepsS[next - 1] > gapS) {
                hertz[i] = Double.NaN;
            } else {
                double back = (rows.timeS(next) - timesS[i]) / stepsS[next - 1];
                hertz[i] = (1 - back) * rows.get(FREQUENCY, next) + back * rows.get(FREQUENCY, next - 1);
            }
        }
        return hertz;
    }

    /**
     * Corrects the pressures for the gauge's lag. Their rate of change comes from a cubic fit, because differences
     * between neighbouring readings would be mostly noise.
     */
    TankLog withoutGaugeLag(double responseS) {
        double[] shares = Arrays.stream(timesS())
                .map(timeS -> (timeS - rows.timeS(0)) / durationS())
                .toArray();
        PolynomialFunction rate = new PolynomialFunction(
                        CurveFit.fit(new PolynomialFunction.Parametric(), shares, pressuresPa(), 0, 0, 0, 0).stream()
                                .mapToDouble(Estimate::value)
                                .toArray())
                .polynomialDerivative();
        var corrected = new TankLog();
        for (int i = 0; i < size(); i++) {
            corrected.add(
                    rows.timeS(i),
                    rows.get(PRESSURE, i) + responseS * rate.value(shares[i]) / durationS(),
                    rows.get(FREQUENCY, i),
                    rows.get(WALL, i));
        }
        return corrected;
    }

    TankLog binned(int mostPoints) {
        return new TankLog(rows.binned(mostPoints));
    }
}
