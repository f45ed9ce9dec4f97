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
import org.flowverifier.controller.host.internal.RuntimeDirectory;
import org.flowverifier.controller.host.internal.UnitState;
import org.flowverifier.controller.internal.AccessAdvice;
import org.flowverifier.controller.internal.InstanceLock;
import org.flowverifier.controller.internal.StateFiles;
import org.flowverifier.controller.internal.StateOwner;
import org.flowverifier.controller.journal.AuditLog;
import org.flowverifier.controller.journal.JournalReader;
import org.flowverifier.controller.journal.Recordings;
import org.flowverifier.controller.journal.internal.Database;
import org.jspecify.annotations.Nullable;

/**
 * The status of a service that does not answer, worked out from its files, its process and systemd.
 *
 * @param state stopped, dead, starting, hung or unreachable
 * @param restarts how often systemd has restarted it, if it is failing under systemd
 * @param nextStep what will start a failed service again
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
        List<AuditLog.Entry> lastEvents,
        @Nullable LastFailure lastFailure,
        @Nullable Integer restarts,
        @Nullable String nextStep) {
    private static final int EVENTS = 5;
    private static final String NOT_RUNNING = "The service is not running. ";

    private record Diagnosis(String state, String message) {}

    public static UnavailableStatus of(ServiceConfig service, ServiceException noAnswer, int exitCode) {
        return of(
                service,
                String.valueOf(noAnswer.getMessage()).contains("Permission denied"),
                exitCode,
                PackagedService.keepsStateIn(service.stateDirectory()) ? UnitState.ask() : Optional.empty(),
                RuntimeDirectory.OF_UNIT);
    }

    /** The packaged service's status while its config cannot be read. Empty unless systemd shows that it has failed. */
    public static Optional<UnavailableStatus> withoutConfig(int exitCode) {
        return Optional.of(of(ServiceConfig.defaults(), false, exitCode, UnitState.ask(), RuntimeDirectory.OF_UNIT))
                .filter(status -> status.restarts != null);
    }

    static UnavailableStatus of(
            ServiceConfig service, boolean refused, int exitCode, Optional<UnitState> unit, RuntimeDirectory runtime) {
        Path directory = service.stateDirectory();
        var lifecycle = new Lifecycle(directory);
        Optional<Long> pid = InstanceLock.holder(directory);
        Optional<String> accessAdvice = AccessAdvice.forReading(directory.resolve("control.sock"));
        boolean denied = refused || accessAdvice.isPresent();
        boolean starting = unit.filter(UnitState::isStarting).isPresent();
        Optional<LastFailure> ofUnit = unit.flatMap(state -> LastFailure.ofUnit(state, runtime));
        Optional<LastFailure> failure = denied || (pid.isPresent() && !starting)
                ? Optional.empty()
                : ofUnit.or(() -> starting ? Optional.empty() : LastFailure.inAuditLog(lifecycle));

        Diagnosis diagnosis;
        if (denied) {
            diagnosis = new Diagnosis(
                    "unreachable",
                    "This user may not talk to the service. "
                            + accessAdvice.orElse("Join the service's group, and log in again."));
        } else if (starting) {
            diagnosis = new Diagnosis(
                    "starting",
                    failure.map(last ->
                                    "systemd is starting the service again. It last failed as follows. " + last.cause())
                            .orElse("systemd is starting the service. That takes seconds, or minutes if it has to "
                                    + "check or upgrade a long journal."));
        } else if (pid.isPresent()) {
            diagnosis = new Diagnosis(
                    "hung",
                    "The service runs as process " + pid.get()
                            + ", but does not answer. It is starting, frozen or overloaded. "
                            + "If it is frozen, the latch has cut the valves' power. Run: sudo systemctl restart flowverifier");
        } else {
            diagnosis = ofEnded(lifecycle, failure, unit.isPresent());
        }
        return new UnavailableStatus(
                Json.SCHEMA,
                service.id(),
                diagnosis.state,
                false,
                diagnosis.message,
                exitCode,
                pid.orElse(null),
                Files.isReadable(directory) ? new Recordings(service).space() : null,
                denied ? null : backlog(directory),
                WallClock.isSynchronized(),
                new AuditLog(directory).last(EVENTS),
                failure.orElse(null),
                failure.flatMap(any -> unit)
                        .filter(UnitState::isInTrouble)
                        .map(UnitState::restarts)
                        .orElse(null),
                failure.isEmpty() ? null : nextStep(unit));
    }

    private static Diagnosis ofEnded(Lifecycle lifecycle, Optional<LastFailure> failure, boolean hasUnit) {
        Path directory = lifecycle.directory();
        boolean crashed = lifecycle.lacksStop()
                || lifecycle
                        .lastEvent()
                        .filter(entry -> entry.event().equals(Lifecycle.CRASH))
                        .isPresent();
        String state = crashed ? "dead" : "stopped";
        if (failure.isPresent()) {
            return new Diagnosis(
                    state,
                    (crashed || failure.get().followedStop()
                                    ? "The service has failed. "
                                    : "The service failed to start. ")
                            + failure.get().cause());
        }
        Optional<String> problem = startupProblem(directory);
        if (problem.isPresent()) {
            return new Diagnosis(state, NOT_RUNNING + problem.get());
        } else if (crashed) {
            return new Diagnosis(
                    state,
                    Lifecycle.UNCLEAN_END + Lifecycle.UNKNOWN_CAUSE + " Read its log"
                            + (hasUnit ? " with \"sudo journalctl -u flowverifier\"" : "") + ", and start it with "
                            + startCommand(hasUnit) + ".");
        }
        return new Diagnosis(
                state, "The service is not running on " + directory + ". Start it with " + startCommand(hasUnit) + ".");
    }

    private static String nextStep(Optional<UnitState> unit) {
        return unit.filter(state -> state.isInTrouble() && !state.hasGivenUp()).isPresent()
                ? "systemd keeps trying, so the service starts by itself once the cause is gone."
                : "Repair the cause, and start the service with " + startCommand(unit.isPresent()) + ".";
    }

    private static String startCommand(boolean hasUnit) {
        return hasUnit ? "\"sudo systemctl start flowverifier\"" : "\"flowverifier run\" and the same config";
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
            Optional<String> foreign = StateOwner.foreignJournal(directory);
            if (foreign.isPresent()) {
                return foreign;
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
