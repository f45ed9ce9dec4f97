package org.flowverifier.simulator.mfc.internal;

import java.util.Set;

/**
 * Which kind of Alicat is emulated.
 *
 * @param flowUnit in Alicat's spelling, such as SCCM, SLPM or NLPM
 * @param referenceCelsius the reference temperature of that unit
 */
public record AlicatModel(Firmware firmware, String flowUnit, double referenceCelsius, Set<Trait> traits) {
    public static final AlicatModel PLAIN = new AlicatModel(Firmware.PLAIN, "SCCM", 25, Set.of());

    public enum Firmware {
        /** Answers polls and setpoints, and no queries about its settings. */
        PLAIN,
        /** Reports its columns, full scale and reference conditions. */
        V10,
        /** Reports its columns and their ranges, in the older form of the table. */
        V5,
        /** Like V5, but padded with backspaces. Writes need $$, and an unknown command gets no answer. */
        GP,
        /** The BC series, whose frame has other columns. */
        BC
    }

    public enum Trait {
        LEADING_NUL,
        /** A setpoint is answered by a bare number, and then a frame. */
        ECHOES_SETPOINT,
        SILENT_ON_SETPOINT,
        TOTALISER,
        VALVE_DRIVE,
        /** The setpoint moves by a fifth of full scale at each poll. */
        RAMP
    }

    public boolean has(Trait trait) {
        return traits.contains(trait);
    }
}
