package org.flowverifier.controller.journal.internal;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.flowverifier.controller.result.Result;
import org.jspecify.annotations.Nullable;

/** The journal as the queue of what is to be published. */
public final class Outbox {
    /** The SQL that joins each result to its sequence number, if it has one. */
    public static final String SEQUENCED = "results LEFT JOIN sequences USING (number)";

    /**
     * The SQL for a result's JSON. A result from before sequence numbers existed is never rewritten, so its number is
     * added as it is read.
     */
    public static final String JSON =
            "CASE WHEN sequence IS NULL OR sequence IS json_extract(json, '$.sequence') THEN json ELSE json_set(json, '$.sequence', sequence) END";

    /** Only a measurement has a sequence. Any other message is a whole MFC's calibration. */
    public record Message(long number, @Nullable Long sequence, String json) {}

    /** The messages that the broker acknowledged, but was not seen to pass on. The sequences are 0 if none has one. */
    public record Unconfirmed(long count, long firstSequence, long lastSequence) {}

    private final Database database;
    private final AtomicLong backlog = new AtomicLong();
    private volatile Optional<Result> newMeasurement = Optional.empty();

    public Outbox(Database database) {
        this.database = database;
    }

    /** The number of results that the broker has not acknowledged. It never blocks. */
    public long backlog() {
        return backlog.get();
    }

    /** The last measurement that was stored since the journal was opened, with its sequence number. It never blocks. */
    public Optional<Result> newMeasurement() {
        return newMeasurement;
    }

    public void noteMeasurement(Result stored) {
        newMeasurement = Optional.of(stored);
    }

    /** Updates the backlog after results have been added. */
    public void recount() {
        synchronized (database) {
            backlog.set(database.number("SELECT count(*) FROM results WHERE sent = 0"));
        }
    }

    public Optional<Message> unsentAfter(long number) {
        return messages("sent = 0 AND number > ? ORDER BY number LIMIT 1", number).stream()
                .findFirst();
    }

    /** The results in a range of sequence numbers, in order. Any that are no longer in the journal are left out. */
    public List<Message> withSequences(long from, long to, int most) {
        return messages("sequence BETWEEN ? AND ? ORDER BY sequence LIMIT ?", from, to, most);
    }

    /**
     * Marks a result as acknowledged. Unless its delivery is confirmed too, it is listed as unconfirmed until {@link
     * #confirm}.
     */
    public void markSent(long number, boolean confirmed) {
        synchronized (database) {
            var changed = new AtomicLong();
            database.transaction(() -> {
                changed.set(database.update("UPDATE results SET sent = 1 WHERE number = ? AND sent = 0", number));
                database.update(
                        confirmed
                                ? "DELETE FROM unconfirmed WHERE number = ?"
                                : "INSERT OR IGNORE INTO unconfirmed VALUES (?)",
                        number);
            });
            backlog.addAndGet(-changed.get());
        }
    }

    public void confirm(List<Long> numbers) {
        database.transaction(
                () -> numbers.forEach(number -> database.update("DELETE FROM unconfirmed WHERE number = ?", number)));
    }

    public Unconfirmed unconfirmed() {
        return database.rows(
                        "SELECT count(*), min(sequence), max(sequence) FROM unconfirmed LEFT JOIN sequences USING (number)",
                        row -> new Unconfirmed(row.getLong(1), row.getLong(2), row.getLong(3)))
                .get(0);
    }

    /** The newest unconfirmed measurement or, if the argument is false, the newest unconfirmed MFC calibration. */
    public Optional<Message> newestUnconfirmed(boolean measurements) {
        return messages("sent = 1 AND number = (SELECT max(number) " + unconfirmedOf(measurements) + ")").stream()
                .findFirst();
    }

    /**
     * Queues again the unconfirmed measurements, or MFC calibrations, that are older than this number. Returns false if
     * there are none.
     */
    public boolean requeueBefore(long number, boolean measurements) {
        int changed = database.update(
                "UPDATE results SET sent = 0 WHERE number IN (SELECT number " + unconfirmedOf(measurements)
                        + " AND number < ?)",
                number);
        if (changed > 0) {
            recount();
        }
        return changed > 0;
    }

    private static String unconfirmedOf(boolean measurements) {
        return "FROM unconfirmed LEFT JOIN sequences USING (number) WHERE sequence IS "
                + (measurements ? "NOT NULL" : "NULL");
    }

    public List<Message> messages(String clauses, Object... values) {
        return database.rows(
                "SELECT number, sequence, " + JSON + " FROM " + SEQUENCED + " WHERE " + clauses,
                row -> new Message(row.getLong(1), row.getLong(2) == 0 ? null : row.getLong(2), row.getString(3)),
                values);
    }
}
