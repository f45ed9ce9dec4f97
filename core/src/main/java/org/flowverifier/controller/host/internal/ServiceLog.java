package org.flowverifier.controller.host.internal;

import java.util.Optional;

/**
 * As much of the service's log as this user can get.
 *
 * @param warning what is missing, why, and how to get it
 */
public record ServiceLog(String text, Optional<String> warning) {
    private static final int TIMEOUT_S = 10;
    private static final String HOW_TO_GET_IT =
            "run \"sudo journalctl -u flowverifier > service.log\", and send that file too.";

    public static ServiceLog read() {
        return of(
                ProgramOutput.of(
                        TIMEOUT_S,
                        "journalctl",
                        "--system",
                        "--unit=flowverifier",
                        "--lines=2000",
                        "--no-pager",
                        "--output=short-iso"),
                new LogCopy(RuntimeDirectory.OF_UNIT));
    }

    static ServiceLog of(ProgramOutput journal, LogCopy copy) {
        // An entry begins with its date. The other lines are journalctl's own remarks.
        if (journal.text().lines().anyMatch(line -> line.matches("\\d{4}-.*"))) {
            return new ServiceLog(journal.text(), Optional.empty());
        }
        boolean denied = journal.text().contains("insufficient permissions")
                || journal.text().contains("not seeing messages");
        String cause;
        if (denied) {
            cause = "this user may not read the system journal";
        } else if (journal.succeeded()) {
            cause = "the system journal has no entry of the unit flowverifier";
        } else {
            cause = "the system journal cannot be read ("
                    + journal.text().lines().findFirst().orElse("journalctl gave no answer") + ")";
        }
        String copied = copy.read();
        String warning;
        if (!copied.isEmpty()) {
            warning = "The bundle has only the service's own log since the last boot, because " + cause + "."
                    + (denied ? " For earlier boots and systemd's messages, " + HOW_TO_GET_IT : "");
        } else {
            warning = "The bundle has no service log, because " + cause + ". "
                    + (denied
                            ? "To get it, " + HOW_TO_GET_IT
                            : "A service that was started by hand logs to its terminal. Send that text too.");
        }
        return new ServiceLog("-- " + warning + "\n" + copied, Optional.of(warning));
    }
}
