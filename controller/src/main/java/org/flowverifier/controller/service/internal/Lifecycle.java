package org.flowverifier.controller.service.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.flowverifier.controller.ServiceException;
import org.flowverifier.controller.host.internal.RuntimeDirectory;
import org.flowverifier.controller.internal.InstanceLock;
import org.flowverifier.controller.internal.StateOwner;
import org.flowverifier.controller.journal.AuditLog;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Records the service's crashes and failed starts in the audit log, and reads back how it last ended. */
public record Lifecycle(Path directory) {
    public static final String START = "start";
    public static final String STOP = "stop";
    public static final String CRASH = "crash";
    public static final String START_FAILED = "start-failed";

    static final String UNCLEAN_END = "The service ended without stopping";
    static final String UNKNOWN_CAUSE = ": it crashed or was killed, or the power failed.";

    private static final Logger LOG = LoggerFactory.getLogger(Lifecycle.class);
    private static final Set<String> EVENTS = Set.of(START, STOP, CRASH, START_FAILED);

    /** Takes the lock on the directory. If the service before this one never logged its stop, it logs the crash. */
    public InstanceLock lock() {
        // A backup of a running service has no stop in its audit log either, but it has no lock file.
        boolean hasRunHere = InstanceLock.hasBeenTaken(directory);
        var lock = new InstanceLock(directory);
        if (hasRunHere && lacksStop()) {
            // If a start has failed since the crash, the last exit is that start's.
            Optional<RuntimeDirectory.Exit> exit = RuntimeDirectory.ofThisProcess()
                    .filter(runtime -> runtime.lastFailure().isEmpty())
                    .flatMap(RuntimeDirectory::lastExit);
            // After a clean exit, only a full disk can have kept the stop out of the log.
            if (exit.isEmpty() || !exit.get().how().isClean()) {
                audit().add(
                                CRASH,
                                AuditLog.SERVICE,
                                UNCLEAN_END
                                        + exit.map(seen -> " at " + seen.time() + ". "
                                                        + seen.how().describe())
                                                .orElse(UNKNOWN_CAUSE));
            }
        }
        return lock;
    }

    /**
     * Logs why this process is ending, unless the directory is missing, is in use or is another user's. A repeated
     * cause is logged once, because systemd tries again every 10 s.
     */
    public void recordFailure(String event, String cause) {
        if (!Files.isDirectory(directory) || StateOwner.refusalToRun(directory).isPresent()) {
            return;
        }
        try {
            InstanceLock lock = lock();
            try (lock) {
                if (lastEvent()
                        .filter(last -> last.event().equals(event) && cause.equals(last.detail()))
                        .isEmpty()) {
                    audit().addQuietly(event, AuditLog.SERVICE, cause);
                }
            }
        } catch (ServiceException | IOException unusable) {
            LOG.debug("Recording a failure", unusable);
        }
    }

    /** The crash that ended the last service to run here, if one did. Ask before this service logs its start. */
    public Optional<AuditLog.Entry> lastCrash() {
        return last(entry -> EVENTS.contains(entry.event()) && !entry.event().equals(START_FAILED))
                .filter(entry -> entry.event().equals(CRASH));
    }

    /** The latest start, stop, crash or failed start. */
    Optional<AuditLog.Entry> lastEvent() {
        return last(entry -> EVENTS.contains(entry.event()));
    }

    /** Whether the audit log ends with a service that is running. A busy one's start may be too far back to be read. */
    boolean lacksStop() {
        return lastEvent()
                .map(entry -> entry.event().equals(START))
                .orElseGet(() -> !audit().last(1).isEmpty());
    }

    private Optional<AuditLog.Entry> last(Predicate<AuditLog.Entry> wanted) {
        return audit().last(Integer.MAX_VALUE).stream().filter(wanted).reduce((earlier, later) -> later);
    }

    private AuditLog audit() {
        return new AuditLog(directory);
    }
}
