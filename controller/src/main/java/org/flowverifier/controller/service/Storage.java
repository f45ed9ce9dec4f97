package org.flowverifier.controller.service;

import java.util.Optional;
import org.flowverifier.controller.journal.AuditLog;
import org.flowverifier.controller.journal.Journal;
import org.flowverifier.controller.journal.Recordings;
import org.flowverifier.controller.loop.Fault;

/** What the service keeps in its state directory. */
record Storage(Journal journal, Recordings recordings, AuditLog audit) {
    /**
     * The fault if results cannot be trusted or stored now. It is not latched in the control loop, so that valves can
     * still be moved by hand.
     */
    Optional<Fault> fault() {
        return journal.trouble().map(message -> new Fault("storage", message));
    }
}
