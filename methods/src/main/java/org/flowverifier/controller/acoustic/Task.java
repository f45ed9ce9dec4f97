package org.flowverifier.controller.acoustic;

import org.flowverifier.controller.result.Request;
import org.flowverifier.metrology.Words;

/** What a run on the tank is for. */
public enum Task {
    MEASURE,
    LEAK_TEST,
    CALIBRATE,
    RINGDOWN,
    SCAN;

    static Task of(Request request) {
        return request.task(values());
    }

    public String label() {
        return Words.label(this);
    }
}
