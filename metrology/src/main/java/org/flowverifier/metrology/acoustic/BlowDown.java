package org.flowverifier.metrology.acoustic;

import java.util.Collections;
import java.util.Comparator;
import java.util.Optional;
import org.flowverifier.metrology.series.Ramp;

/**
 * The readings of one blow-down: the closed tank before the flow, the settled flow, and the closed tank afterwards. The
 * first and last parts may be empty. Unless the valve states are known, the tank is only presumed to be closed in them.
 */
public record BlowDown(TankLog before, TankLog flowing, TankLog after, boolean valvesKnown) {
    /** The time that a regulator takes to start or stop. */
    public static final double VALVE_SETTLING_S = 3;

    private static final double BEFORE_S = 10;
    private static final double AFTER_S = 30;

    /** The largest blow-down, and whether the log holds others. */
    public record Found(BlowDown blowDown, boolean hasOthers) {}

    /** Corrects for a gauge's first-order lag, which matters only during the flow. */
    public BlowDown withoutGaugeLag(double responseS) {
        return responseS == 0 || flowing.size() < GasInventory.FEWEST_POINTS
                ? this
                : new BlowDown(before, flowing.withoutGaugeLag(responseS), after, valvesKnown);
    }

    /** Finds a blow-down in a log that does not record its valve states. */
    public static Optional<Found> find(Resonator resonator, TankLog log) {
        return GasInventory.ifEnough(resonator, log)
                .map(all -> Ramp.findAll(all.timesS, all.lostMol))
                .filter(ramps -> !ramps.isEmpty())
                .map(ramps -> {
                    Ramp ramp = Collections.max(ramps, Comparator.comparingDouble(Ramp::height));
                    double settlingS = Math.min(VALVE_SETTLING_S, 0.2 * (ramp.toS() - ramp.fromS()));
                    double restS = 2 * ramp.startS() - ramp.fromS() - 1;
                    double shutS = ramp.endS() + VALVE_SETTLING_S;
                    return new Found(
                            new BlowDown(
                                    log.between(restS - BEFORE_S, restS),
                                    log.between(ramp.fromS() + settlingS, ramp.toS() - settlingS / 2),
                                    log.between(shutS, shutS + AFTER_S),
                                    false),
                            ramps.size() > 1);
                });
    }
}
