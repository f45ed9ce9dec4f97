package org.flowverifier.controller.acoustic;

import org.flowverifier.metrology.Words;

/** The stages of a run, each of which is one state of {@link TankTables}. Their labels are in recordings and on MQTT, so they are fixed. */
enum TankStage {
    FILL,
    SETTLE,
    /** Finds the mode, and measures its frequency, width and phase. */
    TUNE,
    /** Waits for the feedback loop to lock on to the mode. */
    LOCK,
    SHUT,
    /** In a settled measurement, waits until the gas is uniform. */
    REST_BEFORE,
    /** The outlet is open, but its regulator has not settled. */
    OPENING,
    FLOW,
    CLOSING,
    RECOVERY,
    REST_AFTER;

    final String label = Words.label(this);
}
