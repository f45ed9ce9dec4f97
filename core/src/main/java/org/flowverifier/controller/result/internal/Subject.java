package org.flowverifier.controller.result.internal;

import org.flowverifier.metrology.gas.Gas;
import org.jspecify.annotations.Nullable;

/** What was measured, when and by which method. A tool has a task. */
public record Subject(
        String id,
        String time,
        String method,
        @Nullable String task,
        @Nullable String gas,
        @Nullable String mfc,
        boolean simulated) {
    public Subject about(Gas itsGas, String mfcName) {
        return new Subject(id, time, method, task, itsGas.formula(), mfcName, simulated);
    }
}
