package org.flowverifier.controller.service;

import java.util.List;
import org.flowverifier.controller.internal.Alert;
import org.flowverifier.controller.internal.Alerts;
import org.flowverifier.controller.internal.StateOwner;
import org.flowverifier.controller.journal.AuditLog;
import org.flowverifier.controller.service.internal.Lifecycle;

/** The warnings about what the service found as it started: an earlier crash, and files of another user. */
final class StartAlerts {
    private final Alerts alerts = new Alerts();
    private final AuditLog audit;

    StartAlerts(Lifecycle lifecycle) {
        audit = new AuditLog(lifecycle.directory());
        lifecycle
                .lastCrash()
                .ifPresent(crash -> alerts.restore(new Alert(
                        Lifecycle.CRASH,
                        crash.detail() + " It has started again. To clear this warning: flowverifier reset",
                        crash.time())));
        StateOwner.foreignFiles(lifecycle.directory()).ifPresent(problem -> alerts.raise("foreign-files", problem));
    }

    List<Alert> all() {
        return alerts.all();
    }

    /** Clears the warning about a crash, and logs who has seen it. */
    synchronized void acknowledgeCrash(String user) {
        if (all().stream().anyMatch(alert -> alert.code().equals(Lifecycle.CRASH))) {
            alerts.clear(Lifecycle.CRASH);
            audit.add("reset", user, Lifecycle.CRASH);
        }
    }
}
