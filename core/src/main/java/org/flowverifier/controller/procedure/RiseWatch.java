package org.flowverifier.controller.procedure;

import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.flowverifier.controller.loop.Sample;

/** Rough running estimates of the pressure's rate of change, for a sequence's decisions: a smoothed recent rate, and a slope over a window. */
public final class RiseWatch {
    /** The time constant of the recent rate. It is short, so that a fast rise is seen at once. */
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

    /** The pressure after the time given, at the rate of the last few readings. */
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
