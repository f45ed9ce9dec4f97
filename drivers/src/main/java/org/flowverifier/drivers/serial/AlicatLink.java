package org.flowverifier.drivers.serial;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.flowverifier.drivers.HardwareException;

/** The exchanges with one Alicat. A line that fails is tried again for as long as the timeout. */
record AlicatLink(SerialLine line, char unit, Duration timeout) {
    private static final long RETRY_NS = TimeUnit.MILLISECONDS.toNanos(250);
    private static final int LONGEST_QUOTE = 120;

    AlicatFrame poll() {
        long startNs = System.nanoTime();
        while (true) {
            String trouble;
            try {
                String answer = AlicatFrame.printable(line.ask(String.valueOf(unit)));
                Optional<AlicatFrame> frame = AlicatFrame.parse(answer, unit);
                if (frame.isPresent()) {
                    return frame.get();
                }
                trouble = "its answer " + quote(answer) + " is not its data frame";
            } catch (IOException failure) {
                trouble = String.valueOf(failure.getMessage());
            }
            if (isOver(startNs)) {
                throw failure(
                        "cannot be reached (" + trouble
                                + "). Inspect its cable, and check its unit letter, its baud rate and that it is not streaming.");
            }
            pause();
        }
    }

    /** All the lines of the answer, which may be none. Empty if the line failed, so that the command may not have arrived. */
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

    /** For a question that it need not know. A lost line must not pass for a refusal, so it is then asked again. */
    List<String> query(String command) {
        return send(command)
                .or(() -> {
                    poll();
                    return send(command);
                })
                .orElse(List.of());
    }

    boolean isOver(long startNs) {
        return System.nanoTime() - startNs > timeout.toNanos();
    }

    void pause() {
        LockSupport.parkNanos(RETRY_NS);
    }

    HardwareException failure(String complaint) {
        return new HardwareException("The Alicat " + unit + " " + complaint);
    }

    static String quote(String answer) {
        return '"' + (answer.length() > LONGEST_QUOTE ? answer.substring(0, LONGEST_QUOTE) + "..." : answer) + '"';
    }
}
