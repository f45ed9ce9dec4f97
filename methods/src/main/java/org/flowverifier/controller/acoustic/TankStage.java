package org.flowverifier.controller.acoustic;

import java.util.Locale;
import java.util.Set;
import org.flowverifier.drivers.Valve;

/** The stages of a run. Their labels are in recordings and on MQTT, so they are fixed. */
enum TankStage {
    FILL,
    SETTLE,
    TUNE,
    LOCK,
    SHUT,
    /** The outlet is open, but its regulator has not settled. */
    OPENING,
    FLOW,
    CLOSING,
    RECOVERY;

    final String label = name().toLowerCase(Locale.ROOT);

    Set<Valve> valves() {
        return this == FILL ? Set.of(Valve.FILL) : this == OPENING || this == FLOW ? Set.of(Valve.OUTLET) : Set.of();
    }
}
