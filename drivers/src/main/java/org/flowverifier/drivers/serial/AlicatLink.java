package org.flowverifier.drivers.serial;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.flowverifier.drivers.HardwareException;

/** Sends commands to one Alicat, and reads its answers. If the line fails, a poll is repeated until the timeout. */
record AlicatLink(SerialLine line, char unit, Duration timeout) {
    private static final long RETRY_NS = TimeUnit.MILLISECONDS.toNanos(250);
    private static final int LONGEST_QUOTE = 120;

    AlicatFrame poll() {
        long startNs = System.nanoTime();
        while (true) {
            String error;
            try {
                String answer = AlicatFrame.printable(line.ask(String.valueOf(unit)));
                Optional<AlicatFrame> frame = AlicatFrame.parse(answer, unit);
                if (frame.isPresent()) {
                    return frame.get();
                }
                error = "its answer " + quote(answer) + " is not its data frame";
            } catch (IOException failure) {
                error = String.valueOf(failure.getMessage());
            }
            if (hasTimedOut(startNs)) {
                throw failure(
                        "cannot be reached (" + error
                                + "). Inspect its cable, and check its unit letter, its baud rate and that it is not streaming.");
            }
            pause();
        }
    }

    /**
     * Returns all the lines of the answer, which may be none. Empty if the line failed, in which case the command may
     * not have arrived.
     */
    Optional<List<String>> send(String command) {
        try {
            return Optional.of(line.askForAll(unit + command).stream()
                    .map(AlicatFrame::printable)
                    .filter(answer -> !answer.isEmpty())
                    .toList());
        } catch (IOException failure) {
            return Optional.empty();
        }
    }

    /**
     * Sends a query that the firmware may not support. If the line fails, the query is sent again, so that a failure is
     * not mistaken for a refusal.
     */
    List<String> query(String command) {
        return send(command)
                .or(() -> {
                    poll();
                    return send(command);
                })
                .orElse(List.of());
    }

    boolean hasTimedOut(long startNs) {
        return System.nanoTime() - startNs > timeout.toNanos();
    }

    void pause() {
        LockSupport.parkNanos(RETRY_NS);
    }

    HardwareException failure(String problem) {
        return new HardwareException("The Alicat " + unit + " " + problem);
    }

    static String quote(String answer) {
        return '"' + (answer.length() > LONGEST_QUOTE ? answer.substring(0, LONGEST_QUOTE) + "..." : answer) + '"';
    }
}
