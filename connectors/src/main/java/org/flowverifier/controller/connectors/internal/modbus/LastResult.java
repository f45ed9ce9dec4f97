package org.flowverifier.controller.connectors.internal.modbus;

import java.io.IOException;
import java.util.Optional;
import java.util.function.Supplier;
import org.flowverifier.controller.Json;
import org.flowverifier.controller.ServiceException;
import org.flowverifier.controller.journal.Journal;
import org.flowverifier.controller.journal.internal.Outbox;
import org.flowverifier.controller.result.Result;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The journal's last measurement, whoever asked for it. The disk is read only at start-up, because a client's thread must not
 * wait: its next request may be an abort.
 *
 * @param sequenceAtStart the highest sequence number when the service started
 * @param atStart the result with that number, if the journal still has it
 * @param sinceStart the last measurement stored since then
 */
record LastResult(long sequenceAtStart, Optional<Result> atStart, Supplier<Optional<Result>> sinceStart) {
    private static final Logger LOG = LoggerFactory.getLogger(LastResult.class);

    static LastResult in(Journal journal) {
        long sequence = journal.lastSequence();
        return new LastResult(sequence, read(journal, sequence), journal.outbox()::newMeasurement);
    }

    ResultSummary latest() {
        return sinceStart
                .get()
                .or(this::atStart)
                .map(ResultSummary::of)
                .orElseGet(() -> ResultSummary.missing(sequenceAtStart));
    }

    private static Optional<Result> read(Journal journal, long sequence) {
        try {
            Optional<String> json = journal.outbox().withSequences(sequence, sequence, 1).stream()
                    .findFirst()
                    .map(Outbox.Message::json);
            return json.isEmpty() ? Optional.empty() : Optional.of(Json.read(json.get(), Result.class));
        } catch (IOException | ServiceException failure) {
            LOG.warn("Modbus cannot show result {}: {}", sequence, failure.getMessage());
            return Optional.empty();
        }
    }
}
