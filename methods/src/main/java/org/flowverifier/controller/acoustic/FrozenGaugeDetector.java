package org.flowverifier.controller.acoustic;

import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.flowverifier.controller.loop.Sample;

/** Compares the gauge with the frequency. The tank cools as gas leaves, so a falling frequency with a steady pressure means a frozen gauge. */
final class FrozenGaugeDetector {
    /** Short, so that a fast flow is stopped within seconds. */
    private static final double WINDOW_S = 1;
    /** A slower fall of the frequency is left to {@link OutflowMonitor}. The tank loses under 1 % before that notices. */
    private static final double CLEAR_SHARE_PER_S = 3e-5;
    /** The frequency's fall must be clear by so many standard errors. */
    private static final double FREQUENCY_SIGMAS = 4;
    /** The pressure must lag behind the frequency by so many standard errors. */
    private static final double PRESSURE_SIGMAS = 2;

    private final SimpleRegression pressure = new SimpleRegression();
    private final SimpleRegression frequency = new SimpleRegression();
    private double startS;
    private boolean suspect;

    /** Forgets the window so far, because the next frequencies are those of another mode. */
    void restart() {
        pressure.clear();
        frequency.clear();
    }

    /** Two windows in a row must show it, since a dropout can disturb one. */
    boolean isFrozen(Sample sample, double hertz) {
        if (Double.isNaN(hertz) || !(sample.pressurePa() > 0)) {
            return false;
        }
        startS = pressure.getN() == 0 ? sample.timeS() : startS;
        pressure.addData(sample.timeS() - startS, Math.log(sample.pressurePa()));
        frequency.addData(sample.timeS() - startS, Math.log(hertz));
        if (sample.timeS() - startS < WINDOW_S) {
            return false;
        }
        boolean wasSuspect = suspect;
        // In relative terms, the true pressure falls at least twice as fast as the frequency.
        suspect = frequency.getSlope() + FREQUENCY_SIGMAS * frequency.getSlopeStdErr() < -CLEAR_SHARE_PER_S
                && pressure.getSlope() - PRESSURE_SIGMAS * pressure.getSlopeStdErr() > frequency.getSlope();
        restart();
        return wasSuspect && suspect;
    }
}
