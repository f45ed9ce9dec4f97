package org.flowverifier.metrology.acoustic;

import java.util.Arrays;
import org.apache.commons.math3.analysis.polynomials.PolynomialFunction;
import org.flowverifier.metrology.series.Columns;
import org.flowverifier.metrology.uncertainty.CurveFit;
import org.flowverifier.metrology.uncertainty.Estimate;

/** A tank's readings in order of time. The wall's temperature may be NaN. */
public final class TankLog {
    private static final int PRESSURE = 1;
    private static final int FREQUENCY = 2;
    private static final int WALL = 3;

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
