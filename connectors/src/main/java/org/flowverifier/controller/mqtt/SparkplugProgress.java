package org.flowverifier.controller.mqtt;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.flowverifier.controller.Json;
import org.flowverifier.controller.internal.Alerts;
import org.flowverifier.controller.internal.StateFiles;

/** The counters that a Sparkplug node keeps across restarts. The node also works if their file is lost. */
final class SparkplugProgress {
    static final int NUMBERS = 256;

    private static final int MOST_BYTES = 1000;

    /** The next bdSeq, and the journal number of the last result that was sent. */
    record Stored(int nextBirth, long sentNumber) {}

    private final Path file;
    private final Alerts alerts;
    private int nextBirth;
    private long sentNumber;

    SparkplugProgress(Path stateDirectory, long lastNumber, Alerts alerts) {
        file = stateDirectory.resolve("sparkplug.json");
        this.alerts = alerts;
        Optional<Stored> stored = StateFiles.read(
                file,
                MOST_BYTES,
                SparkplugProgress::parse,
                alerts,
                "Sparkplug goes on from the next result, and does not send any that were waiting.");
        nextBirth = stored.map(Stored::nextBirth).orElse(0);
        // A new or restored journal may have fewer rows than had been sent.
        sentNumber = Math.min(lastNumber, stored.map(Stored::sentNumber).orElse(lastNumber));
        if (!stored.equals(Optional.of(new Stored(nextBirth, sentNumber)))) {
            save();
        }
    }

    int nextBirth() {
        return nextBirth;
    }

    long sentNumber() {
        return sentNumber;
    }

    /**
     * Counts a CONNECT. A refused one is not saved, so that retries with a wrong password do not wear out the SD card.
     */
    void noteConnect(boolean accepted) {
        nextBirth = (nextBirth + 1) % NUMBERS;
        if (accepted) {
            save();
        }
    }

    void noteSent(long number) {
        sentNumber = number;
        save();
    }

    private void save() {
        StateFiles.write(
                file,
                Json.write(new Stored(nextBirth, sentNumber)),
                alerts,
                "After a restart, Sparkplug may send results twice.");
    }

    private static Stored parse(String text) throws IOException {
        JsonNode tree = Json.read(text, JsonNode.class);
        long birth = tree.path("next_birth").asLong(-1);
        long sent = tree.path("sent_number").asLong(-1);
        if (birth < 0 || birth >= NUMBERS || sent < 0) {
            throw new IOException("a number is missing, or out of range");
        }
        return new Stored((int) birth, sent);
    }
}
