package org.flowverifier.controller.service;

import java.util.Optional;
import org.flowverifier.controller.journal.AuditLog;
import org.flowverifier.controller.journal.Journal;
import org.flowverifier.controller.journal.Recordings;
import org.flowverifier.controller.loop.Fault;

/** What the service keeps in its state directory. */
record Storage(Journal journal, Recordings recordings, AuditLog audit) {
    /** Why no result could be trusted or kept now. Valves may still be moved by hand, so it is not latched in the loop. */
    Optional<Fault> fault() {
        return journal.trouble().map(message -> new Fault("storage", message));
    }
}
