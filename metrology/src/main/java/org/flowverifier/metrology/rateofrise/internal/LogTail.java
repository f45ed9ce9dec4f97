package org.flowverifier.metrology.rateofrise.internal;

import org.apache.commons.math3.stat.StatUtils;
import org.flowverifier.metrology.rateofrise.FlowEstimator;
import org.flowverifier.metrology.rateofrise.Pulse;
import org.flowverifier.metrology.rateofrise.Trace;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.uncertainty.LineFit;
import org.flowverifier.metrology.uncertainty.Series;

/**
 * Finds how much of a log after a fill shows the closed vessel at rest. This must be inferred, because a log does not
 * record its valves.
 */
public final class LogTail {
    private static final int BLOCKS = 64;
    /**
     * The pressure of cooling gas falls more and more slowly. A change that is this many times faster than an earlier
     * one means that a valve moved.
     */
    private static final double FASTER_FACTOR = 3;

    private static final double NOISE_SIGMAS = 10;
    /** A change below this fraction of the pressure is harmless. */
    private static final double HARMLESS_SHARE = 2e-5;
    /**
     * If the end of the ramp is rounded over this multiple of the gauge's lag and the sampling interval, the flow died
     * away gradually and was not shut off.
     */
    private static final double SOFT_CORNER_FACTOR = 3;

    private static final int MIN_AT_LIMIT = 10;

    private LogTail() {}

    /** Returns the pulse with its tail cut to the part that shows the closed vessel at rest. */
    public static Pulse trusted(Trace log, Pulse pulse, double gaugeResponseS) {
        Trace after = isAtGaugeLimit(pulse) || diesAway(log, pulse, gaugeResponseS)
                ? new Trace()
                : untilDisturbed(pulse.after());
        return new Pulse(pulse.before(), pulse.fill(), pulse.shutS(), pulse.blurS(), after);
    }

    /**
     * Whether the gauge saturated: the rise ends at a reading that never changes again, although the readings before it
     * were noisy.
     */
    public static boolean isAtGaugeLimit(Pulse pulse) {
        double[] afterPa = pulse.after().pressuresPa();
        return afterPa.length >= MIN_AT_LIMIT
                && StatUtils.max(afterPa) == StatUtils.min(afterPa)
                && !(pulse.before().size() >= MIN_AT_LIMIT && GaugeSteps.areUndithered(pulse.before()));
    }

    private static boolean diesAway(Trace log, Pulse pulse, double gaugeResponseS) {
        Trace ramp = pulse.fill().readings();
        Trace end = ramp.size() == 0 ? ramp : ramp.between(ramp.timeS(3 * (ramp.size() / 4)), Double.POSITIVE_INFINITY);
        Trace corner = log.between(pulse.shutS(), pulse.shutS() + pulse.blurS());
        if (end.size() < 4 || corner.size() == 0) {
            return false;
        }
        Trace earlier = end.between(Double.NEGATIVE_INFINITY, end.timeS(Math.max(2, end.size() / 2)));
        LineFit line = LineFit.ordinary(earlier.timesS(), earlier.pressuresPa());
        Estimate straightPa = line.at(corner.timeS(0));
        double intervalS = end.durationS() / (end.size() - 1);
        return straightPa.value() - corner.pressurePa(0)
                > SOFT_CORNER_FACTOR * line.slope().value() * (gaugeResponseS + intervalS / 2)
                        + NOISE_SIGMAS * straightPa.standardUncertainty();
    }

    private static Trace untilDisturbed(Trace after) {
        if (after.size() < 2 * FlowEstimator.FEWEST_POINTS) {
            return after;
        }
        Trace blocks = after.condensed(BLOCKS);
        double allowedPa = HARMLESS_SHARE * Math.abs(after.meanPressurePa())
                + NOISE_SIGMAS
                        * Math.max(
                                GaugeSteps.uncertaintyPa(after),
                                Series.noise(after.timesS(), after.pressuresPa())
                                        * Math.sqrt((double) blocks.size() / after.size()));
        double slowestPa = Double.POSITIVE_INFINITY;
        // The first block is skipped, because it may include the end of the ramp.
        for (int i = 2; i < blocks.size(); i++) {
            double changePa = Math.abs(blocks.pressurePa(i) - blocks.pressurePa(i - 1));
            if (changePa > FASTER_FACTOR * slowestPa + allowedPa) {
                return after.between(Double.NEGATIVE_INFINITY, blocks.timeS(i - 2));
            }
            slowestPa = Math.min(slowestPa, changePa);
        }
        return after;
    }
}
