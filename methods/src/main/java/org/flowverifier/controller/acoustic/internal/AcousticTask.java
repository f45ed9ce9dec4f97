package org.flowverifier.controller.acoustic.internal;

import org.flowverifier.controller.result.Request;
import org.flowverifier.metrology.Words;

/** What a run on the tank is for. */
public enum AcousticTask {
    MEASURE,
    LEAK_TEST,
    CALIBRATE,
    RINGDOWN,
    SCAN;

    public static AcousticTask of(Request request) {
        return request.task(values());
    }

    public String label() {
        return Words.label(this);
    }
}
