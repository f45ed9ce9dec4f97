package org.flowverifier.controller.piston;

import org.flowverifier.controller.result.Request;
import org.flowverifier.metrology.Words;

/** What a run on the piston is for. */
public enum PistonTask {
    MEASURE,
    OUTGASSING,
    DEAD_VOLUME;

    static PistonTask of(Request request) {
        return request.task(values());
    }

    public String label() {
        return Words.label(this);
    }
}
