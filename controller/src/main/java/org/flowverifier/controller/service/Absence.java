package org.flowverifier.controller.service;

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
 * What can be told of a service that does not answer, from its files and its process.
 *
 * @param state stopped, dead, hung or unreachable
 */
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
    private static final int EVENTS = 5;

    public static Absence of(ServiceConfig service, ServiceException silence, int exitCode) {
        Path directory = service.stateDirectory();
        List<AuditLog.Entry> events = new AuditLog(directory).last(EVENTS);
        Optional<Long> pid = InstanceLock.holder(directory);
        boolean closedToUs = Files.exists(directory) && !Files.isExecutable(directory);
        Optional<String> obstacle = closedToUs ? Optional.empty() : obstacle(directory);
        boolean stoppedInOrder =
                events.isEmpty() || events.get(events.size() - 1).event().equals("stop");
        String state;
        String advice;
        if (closedToUs || String.valueOf(silence.getMessage()).contains("Permission denied")) {
            state = "unreachable";
            advice = "This user may not talk to the service. Join the service's group, and log in again.";
        } else if (pid.isPresent()) {
            state = "hung";
            advice = "The service runs as process " + pid.get()
                    + ", but does not answer. It is starting, frozen or overloaded. "
                    + "If it is frozen, the latch has cut the valves' power. Run: systemctl restart flowverifier";
        } else if (obstacle.isPresent()) {
            state = stoppedInOrder ? "stopped" : "dead";
            advice = "The service is not running. " + obstacle.get();
        } else if (stoppedInOrder) {
            state = "stopped";
            advice = "The service is not running on " + directory
                    + ". Start it with \"systemctl start flowverifier\", or \"flowverifier run\".";
        } else {
            state = "dead";
            advice = "The service ended without stopping: it crashed or was killed, or the power failed. "
                    + "Read \"journalctl -u flowverifier\", and start it with systemctl or \"flowverifier run\".";
        }
        return new Absence(
                Json.SCHEMA,
                service.id(),
                state,
                false,
                advice,
                exitCode,
                pid.orElse(null),
                Files.isReadable(directory) ? new Recordings(service).space() : null,
                closedToUs ? null : backlog(directory),
                WallClock.isSynchronized(),
                events);
    }

    /** What a start would run into. Whoever asks may have fewer rights than the service, so only its owner's count. */
    private static Optional<String> obstacle(Path directory) {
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
