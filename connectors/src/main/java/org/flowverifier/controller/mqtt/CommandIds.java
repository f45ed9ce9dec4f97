package org.flowverifier.controller.mqtt;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.flowverifier.controller.ServiceException;
import org.flowverifier.controller.internal.Alerts;
import org.flowverifier.controller.internal.StateFiles;
import org.flowverifier.metrology.InputException;

/**
 * The ids of the latest commands that started a run. They are kept in a file, so that a repeated command is recognized
 * even after a restart.
 */
final class CommandIds {
    private static final int REMEMBERED = 1000;
    private static final int MOST_BYTES = 100 * REMEMBERED;

    private final Path file;
    private final Alerts alerts;
    private List<String> ids;

    CommandIds(Path stateDirectory, Alerts alerts) {
        file = stateDirectory.resolve("command-ids");
        this.alerts = alerts;
        ids = StateFiles.read(
                        file,
                        MOST_BYTES,
                        CommandIds::parse,
                        alerts,
                        "A command from before the restart would be obeyed again if it is repeated before it expires.")
                .orElse(List.of());
    }

    /**
     * Throws if the id has been seen before. Also throws if the file cannot be written; the command may then be sent
     * again.
     */
    void remember(String id) {
        if (ids.contains(id)) {
            throw new InputException("A command with this id has been taken already.");
        }
        List<String> next = Stream.concat(ids.stream().skip(Math.max(0, ids.size() + 1 - REMEMBERED)), Stream.of(id))
                .toList();
        if (!StateFiles.write(file, String.join("\n", next), alerts, "Commands to measure or calibrate are refused.")) {
            throw new ServiceException(
                    "Cannot write " + file + ", so a repeat of this command could not be detected. Inspect the disk.");
        }
        ids = next;
    }

    private static List<String> parse(String text) throws IOException {
        if (!text.lines().allMatch(RemoteCommand::isId)) {
            throw new IOException("a line is not a command id");
        }
        return text.lines().toList();
    }
}
