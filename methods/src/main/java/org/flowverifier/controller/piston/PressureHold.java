package org.flowverifier.controller.piston;

import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.flowverifier.controller.config.PistonConfig;
import org.flowverifier.controller.loop.FaultException;
import org.flowverifier.controller.loop.Sample;
import org.flowverifier.metrology.piston.Piston;
import org.flowverifier.realtime.Pid;

/**
 * Holds the bellows at the reference's pressure. The difference is scaled to turns of the piston, which makes the plant a
 * unit integrator at any pressure and volume. The gains then put a double pole as fast as the gauge's noise and lag allow.
 */
final class PressureHold {
    /** The noise that the gauge may put on the speed. */
    private static final double SPEED_NOISE_TURNS_PER_S = 0.01;

    private static final double SLOWEST_RAD_PER_S = 0.02;
    /** From a conversion's middle to the middle of the move that it causes. */
    private static final double DELAY_S = 0.12;

    private static final double DELAY_RAD = 0.1;
    private static final double STALE_S = 1;
    /** Of the pressure. Two windows in a row must average within it, beyond their noise. */
    private static final double SETTLED_SHARE = 2e-6;

    private static final double SMOOTHING_S = 1;
    /** More backlash than a sound screw has. */
    private static final double SLACK_TURNS = 0.25;

    private static final double UNMOVED_TURNS = 0.01;

    private final double zeroPa;
    private final double turnsPerPa;
    private final double noiseTurns;
    private final double settledTurns;
    private final double windowS;
    private final int countsPerTurn;
    private final Pid pid;
    private final SummaryStatistics window = new SummaryStatistics();
    private double windowStartS;
    private double lastS;
    private double smoothedTurns;
    private int quietWindows;
    private double outermostTurns = Double.POSITIVE_INFINITY;
    private boolean goingIn;

    /** The zero and the noise are the differential gauge's, as just read. */
    PressureHold(PistonConfig rig, Piston piston, Sample start, double zeroPa, double noisePa) {
        this.zeroPa = zeroPa;
        countsPerTurn = rig.mechanics().countsPerTurn();
        double volumeTurns = piston.volumeM3(start.channel(PistonStation.COUNTS)) / piston.m3PerTurn();
        turnsPerPa = volumeTurns / start.pressurePa();
        noiseTurns = noisePa * turnsPerPa;
        settledTurns = SETTLED_SHARE * volumeTurns;
        double lagS = DELAY_S + rig.differential().responseS();
        double radPerS =
                Math.min(DELAY_RAD / lagS, Math.max(SLOWEST_RAD_PER_S, SPEED_NOISE_TURNS_PER_S / (2 * noiseTurns)));
        windowS = 4 / radPerS;
        double fastest = rig.mechanics().maxTurnsPerS() / 2;
        // The derivative makes up for the gauge's own lag.
        pid = new Pid(
                new Pid.Gains(
                        2 * radPerS,
                        radPerS * radPerS,
                        2 * radPerS * rig.differential().responseS(),
                        2 * lagS),
                new Pid.Limits(fastest, fastest, STALE_S),
                0);
        windowStartS = start.timeS();
        lastS = start.timeS();
    }

    /** The piston's speed. */
    double update(Sample sample) {
        double excessTurns = (sample.channel(PistonStation.DIFFERENCE) - zeroPa) * turnsPerPa;
        double turnsPerS = pid.update(0, excessTurns, sample.timeS());
        if (pid.hasStopped()) {
            throw new FaultException(
                    "stale-data",
                    "The pressure difference came late or not at all, so the piston was stopped. Inspect the converter and the processor's load.");
        }
        smoothedTurns += (excessTurns - smoothedTurns) * Math.min(1, (sample.timeS() - lastS) / SMOOTHING_S);
        double turns = sample.channel(PistonStation.COUNTS) / countsPerTurn;
        outermostTurns = Math.min(outermostTurns, turns);
        goingIn = turns > outermostTurns + SLACK_TURNS;
        lastS = sample.timeS();
        window.addValue(excessTurns);
        if (lastS - windowStartS >= windowS) {
            boolean quiet =
                    Math.abs(window.getMean()) < settledTurns + 3 * noiseTurns / Math.sqrt((double) window.getN())
                            && window.getStandardDeviation() < 2 * (settledTurns + noiseTurns);
            quietWindows = quiet ? quietWindows + 1 : 0;
            windowStartS = lastS;
            window.clear();
        }
        return turnsPerS;
    }

    boolean isSettled() {
        return quietWindows >= 2;
    }

    /** Whether the piston has come back from the kick by more than its backlash. */
    boolean isGoingIn() {
        return goingIn;
    }

    /** Whether the difference has run away, as it does when the piston stands still. */
    boolean isLost() {
        return Math.abs(smoothedTurns) > UNMOVED_TURNS + noiseTurns;
    }
}
