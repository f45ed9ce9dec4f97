package org.flowverifier.controller.acoustic;

import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.flowverifier.controller.loop.Sample;

/** Holds the gauge against the frequency. Gas that leaves cools, so a frequency that falls under a steady reading means a frozen gauge. */
final class GaugeWatch {
    private static final double WINDOW_S = 1;
    /** A slower fall takes the tank less than 1 % further before {@link FallWatch} sees it. */
    private static final double CLEAR_SHARE_PER_S = 3e-5;

    private final SimpleRegression pressure = new SimpleRegression();
    private final SimpleRegression frequency = new SimpleRegression();
    private double startS;
    private boolean doubted;

    /** Two windows in a row must show it, since a dropout can disturb one. */
    boolean isFrozen(Sample sample) {
        double hertz = sample.channel(AcousticStation.FREQUENCY);
        if (Double.isNaN(hertz) || !(sample.pressurePa() > 0)) {
            return false;
        }
        startS = pressure.getN() == 0 ? sample.timeS() : startS;
        pressure.addData(sample.timeS() - startS, Math.log(sample.pressurePa()));
        frequency.addData(sample.timeS() - startS, Math.log(hertz));
        if (sample.timeS() - startS < WINDOW_S) {
            return false;
        }
        boolean before = doubted;
        // Any sound pressure falls at least twice as fast as the frequency.
        doubted = frequency.getSlope() + 4 * frequency.getSlopeStdErr() < -CLEAR_SHARE_PER_S
                && pressure.getSlope() - 2 * pressure.getSlopeStdErr() > frequency.getSlope();
        pressure.clear();
        frequency.clear();
        return before && doubted;
    }
}
