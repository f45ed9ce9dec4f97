package org.flowverifier.metrology.rateofrise;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.flowverifier.metrology.series.Ramp;

/** Finds the fills in a log that does not record its valve states. */
public final class FillFinder {
    private static final int MAX_POINTS = 1 << 15;
    private static final double BEFORE_S = 5;
    /** Cooling alone never lowers the pressure by this fraction, so a larger fall means that the pump is connected. */
    private static final double PUMPED_SHARE = 0.08;

    private FillFinder() {}

    /** Finds all fills, in time order. */
    public static List<Pulse> find(Trace log) {
        Trace points = log.condensed(MAX_POINTS);
        List<Ramp> ramps = Ramp.findAll(points.timesS(), points.pressuresPa());
        List<Pulse> pulses = new ArrayList<>();
        for (int i = 0; i < ramps.size(); i++) {
            Ramp ramp = ramps.get(i);
            Trace rising = log.between(ramp.fromS(), ramp.toS());
            Trace around = points.between(ramp.startS(), ramp.endS());
            double blurS = around.durationS() / Math.max(1, around.size() - 1) + (ramp.endS() - ramp.cornerS()) / 3;
            Trace after = log.between(
                    Math.nextUp(ramp.endS()),
                    i + 1 < ramps.size() ? ramps.get(i + 1).startS() - blurS : Double.POSITIVE_INFINITY);
            pulses.add(new Pulse(
                    log.between(
                            Math.max(
                                    i == 0
                                            ? Double.NEGATIVE_INFINITY
                                            : ramps.get(i - 1).endS(),
                                    ramp.startS() - Math.max(BEFORE_S, 40 * blurS)),
                            ramp.startS() - blurS / 2),
                    new Fill(ramp.startS(), ramp.startValue(), rising),
                    ramp.cornerS(),
                    blurS,
                    beforePumping(after)));
        }
        return pulses;
    }

    /** The readings between two times chosen by the user, treated as part of the fill that contains them. */
    public static Pulse chosen(Trace log, double fromS, double toS) {
        Trace span = log.between(fromS, toS);
        double middleS = span.size() == 0 ? fromS : span.timeS(span.size() / 2);
        Pulse around = find(log).stream()
                .filter(pulse -> pulse.fill().startS() <= middleS && middleS <= pulse.shutS())
                .findFirst()
                .orElseGet(
                        () -> new Pulse(new Trace(), new Fill(Double.NEGATIVE_INFINITY, 0, span), toS, 0, new Trace()));
        return new Pulse(
                around.before(),
                new Fill(around.fill().startS(), around.fill().startPa(), span, true),
                around.shutS(),
                around.blurS(),
                around.after());
    }

    private static Trace beforePumping(Trace after) {
        Trace points = after.condensed(MAX_POINTS);
        double[] pressuresPa = points.pressuresPa();
        int end = IntStream.range(0, pressuresPa.length)
                .filter(i -> pressuresPa[i] < (1 - PUMPED_SHARE) * pressuresPa[0])
                .findFirst()
                .orElse(-1);
        if (end < 0) {
            return after;
        }
        double steepPa = (pressuresPa[Math.max(0, end - 1)] - pressuresPa[end]) / 20;
        while (end > 0 && pressuresPa[end - 1] - pressuresPa[end] > steepPa) {
            end--;
        }
        return after.between(Double.NEGATIVE_INFINITY, end < 3 ? Double.NEGATIVE_INFINITY : points.timeS(end - 3));
    }
}
