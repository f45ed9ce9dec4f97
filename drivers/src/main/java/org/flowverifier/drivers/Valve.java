package org.flowverifier.drivers;

import java.util.Collections;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;

/** A spring-return valve, shut unless its pin is high. Valves of different rigs share the pins. */
public enum Valve {
    /** MFC to vessel. */
    INLET(16),
    /** MFC to pump. */
    BYPASS(22),
    /** Vessel or manifold to pump. */
    VACUUM(23),
    /** Joins the rest of the tubes to the first. */
    PARTITION(24),
    /** Purge gas to vessel. */
    PURGE(25),
    /** Reference volume to vessel. */
    EXPANSION(26),
    /** Tank to the meter under test. */
    OUTLET(16),
    /** From the gas supply. */
    FILL(22),
    /** A piston's bellows to its manifold. */
    VARIABLE(16),
    /** A piston's reference volume to its manifold. */
    REFERENCE(24),
    /** A piston's bellows to its leak. It is optional. */
    BELLOWS_OUTLET(25);

    final int gpio;

    Valve(int gpio) {
        this.gpio = gpio;
    }

    /** Returns an unmodifiable set, which iterates in the order in which the valves are declared. */
    public static Set<Valve> setOf(Valve... valves) {
        Set<Valve> set = EnumSet.noneOf(Valve.class);
        Collections.addAll(set, valves);
        return Collections.unmodifiableSet(set);
    }

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
