package org.flowverifier.controller.host.internal;

/**
 * How systemd saw the service's process end.
 *
 * @param result systemd's word, such as success, exit-code, signal or watchdog
 * @param status the signal's name or number if the process was killed, and otherwise its exit code
 */
public record UnitExit(String result, boolean killed, String status) {
    public boolean isClean() {
        return result.equals("success");
    }

    /** One sentence for a person to read. */
    public String describe() {
        return switch (result) {
            case "watchdog" -> "Its control loop stopped cycling, so systemd's watchdog killed it.";
            case "oom-kill" -> "The system ran out of memory, and the kernel killed it.";
            case "timeout" -> "It took too long to start or to stop, so systemd killed it.";
            case "signal", "core-dump", "exit-code" ->
                killed
                        ? "It was killed by " + (status.matches("\\d+") ? "signal " : "SIG") + status + "."
                        : "It exited with the code " + status + ".";
            default -> "systemd gives the result \"" + result + "\".";
        };
    }
}
