package org.flowverifier.controller.piston;

import java.util.Set;
import org.flowverifier.controller.loop.FaultException;
import org.flowverifier.controller.loop.Sample;
import org.flowverifier.drivers.Valve;
import org.flowverifier.metrology.Words;

/** Brings the manifold to a pressure with pulses of its supply and its pump. It learns their rates, and a pulse grows only fivefold on the last. */
final class Filler {
    private static final Set<Valve> FILLING = Valve.setOf(Valve.VARIABLE, Valve.REFERENCE, Valve.FILL);
    private static final double AIMED_SHARE = 0.005;
    /** For valves too coarse to do better. The kick and the gauge leave this within 2 %. */
    private static final double ACCEPTED_SHARE = 0.015;

    private static final int PATIENT_PULSES = 40;
    private static final double SHORTEST_PULSE_S = 0.01;
    private static final double LONGEST_PULSE_S = 20;
    /** A pulse this long must show. */
    private static final double TELLING_PULSE_S = 1;

    private static final double DEADLINE_S = 1800;

    private final double targetPa;
    private final double maxPa;
    private final double waitS;
    private final double[] lastPulseS = {0, 0};
    private final double[] ratesPerS = {0, 0};
    private int way;
    private int pulses;
    private double beforePa;
    /** The most that the pressure can be, if the gauge froze during the last pulse that it answered. */
    private double ceilingPa;

    private double supplyPaPerS;
    private double pulseEndS = Double.NEGATIVE_INFINITY;

    Filler(double targetPa, double maxPa, double gaugeResponseS) {
        this.maxPa = maxPa;
        this.targetPa = targetPa;
        // Time for the gauges to climb through their ranges.
        waitS = 0.7 + 7 * gaugeResponseS;
    }

    Set<Valve> valvesAt(double timeS) {
        return timeS >= pulseEndS ? PistonStage.FILL.valves : way == 0 ? FILLING : PistonStage.EVACUATE.valves;
    }

    boolean isDone(Sample sample, double elapsedS) {
        if (sample.timeS() < pulseEndS + waitS) {
            return false;
        }
        double nowPa = sample.pressurePa();
        if (Math.abs(nowPa / targetPa - 1) <= (pulses < PATIENT_PULSES ? AIMED_SHARE : ACCEPTED_SHARE)) {
            return true;
        }
        if (pulses > 0) {
            ratesPerS[way] = distance(beforePa, nowPa) / lastPulseS[way];
            boolean blind = way == 0 && reckon(nowPa);
            boolean stuck = lastPulseS[way] >= TELLING_PULSE_S
                    && !(ratesPerS[way] * DEADLINE_S > distance(nowPa, targetPa) && ratesPerS[way] > 0);
            if (stuck || blind || elapsedS > DEADLINE_S) {
                throw new FaultException(
                        way == 0 ? "no-rise" : "pump-failure",
                        Words.format(
                                "The pressure stays at %s Pa, and does not come to %s Pa. Inspect the gas supply, the pump, their valves and the gauges.",
                                Words.digits(nowPa, 4), Words.digits(targetPa, 4)));
            }
        }
        way = nowPa < targetPa ? 0 : 1;
        double neededS = ratesPerS[way] > 0 ? 0.9 * distance(nowPa, targetPa) / ratesPerS[way] : LONGEST_PULSE_S;
        if (way == 0 && supplyPaPerS > 0) {
            neededS = Math.min(neededS, (maxPa - ceilingPa) / supplyPaPerS / 2);
        }
        lastPulseS[way] = SHORTEST_PULSE_S
                * Math.max(
                        1,
                        Math.floor(
                                Math.min(neededS, Math.min(LONGEST_PULSE_S, 5 * lastPulseS[way])) / SHORTEST_PULSE_S));
        pulseEndS = sample.timeS() + lastPulseS[way] - SHORTEST_PULSE_S / 2;
        beforePa = nowPa;
        pulses++;
        return false;
    }

    /** After a pulse of the supply. True if it did not show, and the next could pass the limit. */
    private boolean reckon(double nowPa) {
        boolean answered = ratesPerS[0] > 0.1 * supplyPaPerS;
        supplyPaPerS = Math.max(ratesPerS[0], supplyPaPerS);
        ceilingPa = (answered ? beforePa : Math.max(nowPa, ceilingPa)) + supplyPaPerS * lastPulseS[0];
        return !answered && ceilingPa + 2 * SHORTEST_PULSE_S * supplyPaPerS >= maxPa;
    }

    /** The supply adds pascals, and the pump takes a share. */
    private double distance(double fromPa, double toPa) {
        return way == 0 ? toPa - fromPa : Math.log(fromPa / Math.max(toPa, 1e-3 * fromPa));
    }
}
