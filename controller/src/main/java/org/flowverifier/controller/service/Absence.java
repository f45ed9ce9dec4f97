package org.flowverifier.controller.service;

import java.util.List;
import org.flowverifier.controller.ServiceException;
import org.flowverifier.controller.config.ServiceConfig;
import org.flowverifier.controller.journal.AuditLog;
import org.flowverifier.controller.journal.Recordings;
import org.flowverifier.controller.service.internal.UnavailableStatus;
import org.jspecify.annotations.Nullable;

/**
 * The status of a service that does not answer.
 *
 * @deprecated The command line uses {@link UnavailableStatus}, to which this delegates.
 */
@Deprecated
public record Absence(
        int schema,
        String id,
        String state,
        boolean ready,
        String error,
        int exitCode,
        @Nullable Long pid,
        Recordings.@Nullable Space disk,
        @Nullable Long backlog,
        boolean clockSynchronized,
        List<AuditLog.Entry> lastEvents) {
    public static Absence of(ServiceConfig service, ServiceException noAnswer, int exitCode) {
        UnavailableStatus status = UnavailableStatus.of(service, noAnswer, exitCode);
        return new Absence(
                status.schema(),
                status.id(),
                status.state(),
                status.ready(),
                status.error(),
                status.exitCode(),
                status.pid(),
                status.disk(),
                status.backlog(),
                status.clockSynchronized(),
                status.lastEvents());
    }
}
