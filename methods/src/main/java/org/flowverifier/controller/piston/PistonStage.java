package org.flowverifier.controller.piston;

import java.util.Set;
import org.flowverifier.drivers.Valve;
import org.flowverifier.metrology.Words;

/** The stages of a run. Their labels are in recordings and on MQTT, so they are fixed. */
enum PistonStage {
    HOME(Valve.VARIABLE, Valve.REFERENCE),
    PARK(Valve.VARIABLE, Valve.REFERENCE),
    EVACUATE(Valve.VARIABLE, Valve.REFERENCE, Valve.VACUUM),
    /** The supply's and the pump's valves open in pulses. */
    FILL(Valve.VARIABLE, Valve.REFERENCE),
    REST(Valve.VARIABLE, Valve.REFERENCE),
    /** Both sides of the differential gauge are joined. */
    ZERO(Valve.VARIABLE, Valve.REFERENCE),
    SETTLE,
    /** Sizes the leak, for a target flow. */
    PROBE,
    RECORD,
    /** Shows the volume that the stroke acted on. */
    VOLUME_CHECK,
    TRIANGLE,
    ZERO_BEFORE(Valve.VARIABLE, Valve.REFERENCE, Valve.VACUUM),
    RISE(Valve.REFERENCE, Valve.VACUUM),
    ZERO_AFTER(Valve.VARIABLE, Valve.REFERENCE, Valve.VACUUM),
    RELEASE(Valve.VARIABLE, Valve.REFERENCE);

    final String label = Words.label(this);

    @SuppressWarnings("ImmutableEnumChecker") // It is unmodifiable.
    final Set<Valve> valves;

    PistonStage(Valve... open) {
        valves = Valve.setOf(open);
    }
}
