package org.flowverifier.simulator.inficon.internal;

import org.flowverifier.metrology.Words;

/** The failures that only the emulated CDG has. It also answers to the board's faults that concern a gauge. */
public enum CdgFault {
    UNPLUGGED_GAUGE,
    NOISY_GAUGE_LINE,
    COLD_GAUGE,
    GAUGE_ERROR,
    WRONG_GAUGE_RANGE,
    WRONG_GAUGE_UNIT;

    public String label() {
        return Words.label(this);
    }
}
