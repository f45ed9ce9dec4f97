package org.flowverifier.controller.service;

import java.util.Optional;

/** What the box does to the MFC around one measurement. */
interface MfcControl {
    /** For an MFC that somebody else sets. */
    MfcControl NONE = () -> {};

    /** Is called after a run without a fault. Throws if the MFC did not hold its setpoint. */
    void verify();

    /** Is called before the first valve moves. Throws if the MFC cannot be set. */
    default void set(Watcher watcher) {}

    /** Is called however the run ends, and perhaps twice. Returns an error message if the MFC may not be at zero. */
    default Optional<String> release() {
        return Optional.empty();
    }
}
