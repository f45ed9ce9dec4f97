package org.flowverifier.controller.host.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.flowverifier.controller.ServiceException;
import org.flowverifier.controller.TextFiles;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The folder in memory that systemd gives the unit. The service leaves the cause of a failure there, because that works
 * even when the config or the state directory is the cause. The service's group may read it, and a reboot empties it.
 */
public record RuntimeDirectory(Path path) {
    public static final RuntimeDirectory OF_UNIT = new RuntimeDirectory(Path.of("/run/flowverifier"));

    private static final Logger LOG = LoggerFactory.getLogger(RuntimeDirectory.class);

    /** Written by the service: the id that systemd gave this start, and on the next line the cause. */
    private static final String FAILURE = "last-failure";

    /** Written by the unit's ExecStopPost: the same id, $SERVICE_RESULT, $EXIT_CODE and $EXIT_STATUS. */
    private static final String EXIT = "last-exit";

    /** The cause that the service gave for its own end. */
    public record Failure(Instant time, String cause) {}

    /** How and when systemd saw the service end. */
    public record Exit(Instant time, UnitExit how) {}

    private record Note(Instant time, String startId, String text) {}

    /** Empty unless this process runs in the unit. */
    public static Optional<RuntimeDirectory> ofThisProcess() {
        return Optional.of(OF_UNIT).filter(unit -> unit.path.toString().equals(System.getenv("RUNTIME_DIRECTORY")));
    }

    public void writeFailure(String cause) {
        try {
            TextFiles.replace(
                    path.resolve(FAILURE),
                    Objects.requireNonNullElse(System.getenv("INVOCATION_ID"), "-") + "\n" + cause + "\n");
        } catch (ServiceException failure) {
            LOG.warn("{}", failure.getMessage());
        }
    }

    /** Empty if a later start has ended without giving a cause, as when Java itself could not start. */
    public Optional<Failure> lastFailure() {
        Optional<Note> exit = read(EXIT);
        return read(FAILURE)
                .filter(failure -> exit.isEmpty()
                        || exit.get().startId.equals(failure.startId)
                        || exit.get().time.isBefore(failure.time))
                .map(failure -> new Failure(failure.time.truncatedTo(ChronoUnit.SECONDS), failure.text));
    }

    public Optional<Exit> lastExit() {
        return read(EXIT).map(note -> {
            // The last two words are missing if the process never ran.
            String[] words = (note.text + "  ").split(" ", -1);
            return new Exit(
                    note.time.truncatedTo(ChronoUnit.SECONDS),
                    new UnitExit(words[0], words[1].matches("killed|dumped"), words[2]));
        });
    }

    /** Forgets earlier failures, once a start has succeeded. */
    public void clear() {
        for (String name : List.of(FAILURE, EXIT)) {
            var unused = path.resolve(name).toFile().delete();
        }
    }

    private Optional<Note> read(String name) {
        Path file = path.resolve(name);
        try {
            String[] parts = Files.readString(file).strip().split("\\s", 2);
            return parts.length < 2
                    ? Optional.empty()
                    : Optional.of(new Note(Files.getLastModifiedTime(file).toInstant(), parts[0], parts[1]));
        } catch (IOException missing) {
            return Optional.empty();
        }
    }
}
