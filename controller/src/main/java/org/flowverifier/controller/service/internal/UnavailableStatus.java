package org.flowverifier.controller.service.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.util.List;
import java.util.Optional;
import org.flowverifier.controller.Json;
import org.flowverifier.controller.ServiceException;
import org.flowverifier.controller.config.ServiceConfig;
import org.flowverifier.controller.host.WallClock;
import org.flowverifier.controller.internal.InstanceLock;
import org.flowverifier.controller.internal.StateFiles;
import org.flowverifier.controller.journal.AuditLog;
import org.flowverifier.controller.journal.JournalReader;
import org.flowverifier.controller.journal.Recordings;
import org.flowverifier.controller.journal.internal.Database;
import org.jspecify.annotations.Nullable;

/**
 * The status of a service that does not answer, worked out from its files and its process.
 *
 * @param state stopped, dead, hung or unreachable
 */
public record UnavailableStatus(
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
    private static final int EVENTS = 5;

    public static UnavailableStatus of(ServiceConfig service, ServiceException noAnswer, int exitCode) {
        Path directory = service.stateDirectory();
        List<AuditLog.Entry> events = new AuditLog(directory).last(EVENTS);
        Optional<Long> pid = InstanceLock.holder(directory);
        boolean accessDenied = Files.exists(directory) && !Files.isExecutable(directory);
        Optional<String> startupProblem = accessDenied ? Optional.empty() : startupProblem(directory);
        boolean stoppedCleanly =
                events.isEmpty() || events.get(events.size() - 1).event().equals("stop");
        String state;
        String message;
        if (accessDenied || String.valueOf(noAnswer.getMessage()).contains("Permission denied")) {
            state = "unreachable";
            message = "This user may not talk to the service. Join the service's group, and log in again.";
        } else if (pid.isPresent()) {
            state = "hung";
            message = "The service runs as process " + pid.get()
                    + ", but does not answer. It is starting, frozen or overloaded. "
                    + "If it is frozen, the latch has cut the valves' power. Run: systemctl restart flowverifier";
        } else if (startupProblem.isPresent()) {
            state = stoppedCleanly ? "stopped" : "dead";
            message = "The service is not running. " + startupProblem.get();
        } else if (stoppedCleanly) {
            state = "stopped";
            message = "The service is not running on " + directory
                    + ". Start it with \"systemctl start flowverifier\", or \"flowverifier run\".";
        } else {
            state = "dead";
            message = "The service ended without stopping: it crashed or was killed, or the power failed. "
                    + "Read \"journalctl -u flowverifier\", and start it with systemctl or \"flowverifier run\".";
        }
        return new UnavailableStatus(
                Json.SCHEMA,
                service.id(),
                state,
                false,
                message,
                exitCode,
                pid.orElse(null),
                Files.isReadable(directory) ? new Recordings(service).space() : null,
                accessDenied ? null : backlog(directory),
                WallClock.isSynchronized(),
                events);
    }

    /**
     * The problem that would keep the service from starting, if one can be seen. The caller may have fewer rights than
     * the service, so only the rights of the directory's owner are checked.
     */
    private static Optional<String> startupProblem(Path directory) {
        try {
            if (!Files.isDirectory(directory)) {
                return Optional.empty();
            } else if (Files.getFileStore(directory).isReadOnly()
                    || !Files.getPosixFilePermissions(directory).contains(PosixFilePermission.OWNER_WRITE)
                    || (List.of("root", Files.getOwner(directory).getName()).contains(System.getProperty("user.name"))
                            && !Files.isWritable(directory))) {
                return Optional.of("It cannot write " + directory + ". " + StateFiles.cureForUnwritable());
            }
            var unused = new JournalReader(directory).last(1);
            return Optional.empty();
        } catch (ServiceException failure) {
            return Database.isDamage(failure) ? Optional.ofNullable(failure.getMessage()) : Optional.empty();
        } catch (IOException unknown) {
            return Optional.empty();
        }
    }

    private static @Nullable Long backlog(Path directory) {
        try {
            return new JournalReader(directory).backlog();
        } catch (ServiceException unreadable) {
            return null;
        }
    }
}
