package org.flowverifier.controller.host.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * What systemd is doing with the service's unit. Any user may ask it.
 *
 * @param activeState systemd's word, such as active, activating, inactive or failed
 * @param subState systemd's word, such as start or auto-restart
 * @param restarts how often systemd has restarted the service since it was last started by hand
 * @param exit how the service last ended, until systemd starts it again
 */
public record UnitState(String activeState, String subState, int restarts, UnitExit exit) {
    private static final int TIMEOUT_S = 3;

    /** Empty if systemd is not running, does not answer, or has no such unit. */
    public static Optional<UnitState> ask() {
        if (!Files.isDirectory(Path.of("/run/systemd/system"))) {
            return Optional.empty();
        }
        return parse(ProgramOutput.of(
                        TIMEOUT_S,
                        "systemctl",
                        "show",
                        "--property=LoadState,ActiveState,SubState,NRestarts,Result,ExecMainCode,ExecMainStatus",
                        "flowverifier.service")
                .text());
    }

    /** Reads the output of {@code systemctl show}. */
    public static Optional<UnitState> parse(String text) {
        Map<String, String> properties = text.lines()
                .map(line -> line.split("=", 2))
                .filter(pair -> pair.length == 2)
                .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1], (first, second) -> first));
        if (!"loaded".equals(properties.get("LoadState"))) {
            return Optional.empty();
        }
        String restarts = properties.getOrDefault("NRestarts", "");
        return Optional.of(new UnitState(
                properties.getOrDefault("ActiveState", ""),
                properties.getOrDefault("SubState", ""),
                restarts.matches("\\d{1,9}") ? Integer.parseInt(restarts) : 0,
                new UnitExit(
                        properties.getOrDefault("Result", "success"),
                        // The kernel's CLD_KILLED and CLD_DUMPED.
                        properties.getOrDefault("ExecMainCode", "").matches("[23]"),
                        properties.getOrDefault("ExecMainStatus", ""))));
    }

    public boolean isStarting() {
        return activeState.equals("activating") && subState.startsWith("start");
    }

    /** Whether the service has failed, and systemd will start it again. */
    public boolean isWaitingToRestart() {
        return subState.startsWith("auto-restart");
    }

    /** Whether the service has failed, and systemd will not start it again. */
    public boolean hasGivenUp() {
        return activeState.equals("failed");
    }

    /** False once the service runs, or someone has stopped it. */
    public boolean isInTrouble() {
        return hasGivenUp()
                || isWaitingToRestart()
                || (isStarting() && restarts > 0)
                || (activeState.equals("deactivating") && !exit.isClean());
    }
}
