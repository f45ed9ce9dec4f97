package org.flowverifier.controller.procedure;

import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.flowverifier.controller.loop.Sample;

/** Rough, running views of how fast the pressure moves, for the sequence's own decisions. */
public final class RiseWatch {
    private static final double SMOOTHING_S = 0.03;

    private final SimpleRegression line = new SimpleRegression();
    private double firstS;
    private double lastS = Double.NaN;
    private double lastPa;
    private double recentPaPerS;

    public void add(Sample sample) {
        if (sample.timeS() > lastS) {
            recentPaPerS += (sample.pressurePa() - lastPa - recentPaPerS * (sample.timeS() - lastS))
                    / (sample.timeS() - lastS + SMOOTHING_S);
        }
        lastS = sample.timeS();
        lastPa = sample.pressurePa();
        firstS = line.getN() == 0 ? lastS : firstS;
        line.addData(lastS - firstS, lastPa);
    }

    /** Where the pressure will be so much later, at the rate of the last few readings. */
    public double predictedPa(double aheadS) {
        return lastPa + aheadS * recentPaPerS;
    }

    public double recentPaPerS() {
        return recentPaPerS;
    }

    /** Starts a new window for the slope. */
    public void restart() {
        line.clear();
    }

    public double windowS() {
        return line.getN() < 3 ? 0 : lastS - firstS;
    }

    public double slopePaPerS() {
        return line.getSlope();
    }

    public double slopeErrorPaPerS() {
        return line.getSlopeStdErr();
    }
}
