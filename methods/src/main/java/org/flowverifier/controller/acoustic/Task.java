package org.flowverifier.controller.acoustic;

import org.flowverifier.controller.acoustic.internal.AcousticTask;

/**
 * What a run on the tank is for.
 *
 * @deprecated The method uses {@link AcousticTask}, to which this delegates.
 */
@Deprecated
public enum Task {
    MEASURE,
    LEAK_TEST,
    CALIBRATE,
    RINGDOWN,
    SCAN;

    public String label() {
        return AcousticTask.valueOf(name()).label();
    }
}
