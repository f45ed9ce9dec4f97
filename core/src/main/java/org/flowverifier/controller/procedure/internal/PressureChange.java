package org.flowverifier.controller.procedure.internal;

import org.flowverifier.controller.loop.Sample;

/** The first and the last reading of one state of a self-test. */
public record PressureChange(Sample from, Sample to) {
    /** Negative for a fall. */
    public double risePa() {
        return to.pressurePa() - from.pressurePa();
    }

    public double ratePaPerS() {
        return risePa() / (to.timeS() - from.timeS());
    }
}
