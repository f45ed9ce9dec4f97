package org.flowverifier.controller.rateofrise;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.flowverifier.drivers.Valve;
import org.flowverifier.metrology.Words;

/** The stages of a run. Their labels are in recordings and on MQTT, so they are fixed. */
enum Stage {
    /** The bypass stays shut while purging, so that the new gas cannot meet the old in the pump's line. */
    PURGE_PUMP(Valve.VACUUM),
    PURGE(Valve.PURGE),
    /** Drives out the purge gas with the MFC's. */
    FLUSH(Valve.INLET),
    EVACUATE(Valve.VACUUM, Valve.BYPASS),
    /** A brief fill that sizes the flow, when no nominal is given. */
    PROBE(Valve.INLET),
    SETTLE(Valve.BYPASS),
    LEAK_CHECK(Valve.BYPASS),
    SHORT_FILL(Valve.INLET),
    /** The start of a fill that is not to be fitted, when the user has chosen how long the fit is. */
    PRE_FILL(Valve.INLET),
    FILL(Valve.INLET),
    REST(Valve.BYPASS),
    /** After the fill, since a leak may have begun since the first check. */
    LEAK_RECHECK(Valve.BYPASS),
    /** The estimator decides whether the target needs another fill. */
    REVIEW(Valve.BYPASS),
    PARTITION_CHECK(Valve.BYPASS),
    /** Purge gas fills the vessel and the reference volume. */
    CHARGE(Valve.PURGE),
    EXPAND,
    ZERO(Valve.VACUUM),
    PUMP_OUT(Valve.VACUUM, Valve.BYPASS);

    final String label = Words.label(this);

    @SuppressWarnings("ImmutableEnumChecker") // List.of is.
    private final List<Valve> open;

    /** A stage, with all the valves that it has in one run. */
    record Setting(Stage stage, Set<Valve> valves) {}

    Stage(Valve... open) {
        this.open = List.of(open);
    }

    /** For a run that uses its MFC. */
    Setting withPartition(boolean open) {
        return with(true, open ? Set.of(Valve.PARTITION) : Set.of());
    }

    /** An MFC that is in use has the inlet or the bypass, so that it builds up no burst. */
    Setting with(boolean usesMfc, Set<Valve> further) {
        return new Setting(
                this,
                Valve.setOf(Stream.concat(
                                open.stream().filter(valve -> usesMfc || valve != Valve.BYPASS), further.stream())
                        .toArray(Valve[]::new)));
    }
}
