package org.flowverifier.controller.journal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import org.flowverifier.controller.Json;
import org.flowverifier.controller.ServiceException;
import org.flowverifier.controller.TextFiles;
import org.flowverifier.controller.internal.Alert;
import org.flowverifier.controller.internal.Alerts;
import org.flowverifier.controller.internal.InstanceLock;
import org.flowverifier.controller.internal.InterruptedRecording;
import org.flowverifier.controller.internal.StateFiles;
import org.flowverifier.controller.internal.StateOwner;
import org.flowverifier.controller.journal.internal.Database;
import org.flowverifier.controller.journal.internal.Outbox;
import org.flowverifier.controller.result.Result;

/** The SQLite database of all results, each with the config that it ran under. It is also the outbox for MQTT. */
public final class Journal implements AutoCloseable {
    private static final String COLUMNS = "id, time, json, recording, config, sent";

    /** A result that the broker has not acknowledged. */
    public record Unsent(long number, String json) {}

    private record Entry(Result result, String configText) {}

    private final Path directory;
    private final Path file;
    private final Database database;
    private final Outbox outbox;
    private final Alerts alerts = new Alerts();
    private final RedundantCopy copy;
    private final DamageCheck damageCheck;
    private final Queue<Entry> unwritten = new ArrayDeque<>();
    private volatile long lastSequence;
    private volatile Optional<JournalLoss> loss;

    /** Opens the journal, and throws if it is damaged. A service may have it open at the same time. */
    public Journal(Path directory) {
        this(directory, InstanceLock.holder(directory).isEmpty());
    }

    /**
     * Opens or creates the journal.
     *
     * @param alone true if no other service is running, so that any unfinished run must have been cut short by a crash
     */
    private Journal(Path directory, boolean alone) {
        this.directory = directory;
        file = file(directory);
        if (alone) {
            Recovery.check(directory);
            if (Files.notExists(file)) {
                Recovery.create(directory, Optional.empty());
                // SQLite gives its companion files the journal's owner.
                handOver();
            }
        }
        Database.requireNotEmpty(file);
        database = new Database(file, false);
        outbox = new Outbox(database);
        copy = new RedundantCopy(directory, database, alerts);
        try {
            boolean upgraded =
                    database.attempt("open", connection -> Schema.version(connection, file)) < Schema.SEQUENCES;
            database.attempt("open", connection -> Schema.migrate(connection, file));
            setMode("WAL");
            if (alone) {
                copy.reconcile(upgraded);
                endBegunRuns();
                Recordings.finishUnbegun(directory);
                var unused = Database.damageMarker(file).toFile().delete();
            }
            lastSequence = copy.lastSequence();
            loss = JournalLoss.in(database);
            outbox.recount();
        } catch (ServiceException failure) {
            database.close();
            handOver();
            throw failure;
        }
        damageCheck = new DamageCheck(file);
    }

    /**
     * Opens the journal for the service, which holds the lock on the directory. A damaged journal is renamed and
     * replaced by a new one, and {@link #trouble} then reports that.
     */
    public static Journal recovering(Path directory) {
        try {
            return new Journal(directory, true);
        } catch (ServiceException failure) {
            if (!Database.isDamage(failure)) {
                throw failure;
            }
            Recovery.replace(directory, Database.symptom(Objects.requireNonNull(failure.getCause())));
            return new Journal(directory, true);
        }
    }

    /** Records that a run has started, with the result to store for it if the service dies before the run ends. */
    public synchronized void begin(Result ifInterrupted, String configText) {
        insert("begun", ifInterrupted, configText);
    }

    /**
     * Returns once the result is on the disk. If the write fails, the result is kept in memory for {@link #flush}.
     * Measurements and MFC calibrations are queued for publishing; the results of other tasks are not, and
     * neither is an imported calibration, which a subscriber would take for the box's own.
     */
    public void add(Result result, String configText) {
        var unused = store(result, configText);
    }

    /**
     * Like {@link #add}, but returns the result as it was stored, which for a measurement includes its sequence number.
     */
    public synchronized Result store(Result result, String configText) {
        unwritten.add(new Entry(result, configText));
        return writeAll().orElseThrow();
    }

    /** Writes the results that could not be written before. */
    public synchronized void flush() {
        var unused = writeAll();
    }

    public long backlog() {
        return outbox.backlog();
    }

    /** The highest sequence number so far, or 0 before the first result. It never blocks. */
    public long lastSequence() {
        return lastSequence;
    }

    public Outbox outbox() {
        return outbox;
    }

    public List<Alert> alerts() {
        return alerts.all();
    }

    /**
     * The storage problem that forbids a measurement, if there is one, with its cure. It reads no file contents and
     * writes nothing, so it may be called often.
     */
    public Optional<String> trouble() {
        return StateFiles.unwritable(directory, file, directory.resolve(Recordings.FOLDER))
                .or(damageCheck::damage)
                .or(() -> loss.map(JournalLoss::message));
    }

    /**
     * Accepts the loss of the previous journal, so that measurements may go on. Throws if the calibrations were lost
     * too, unless the caller accepts that.
     */
    public synchronized void acknowledgeLoss(boolean acceptLostCalibrations) {
        Optional<JournalLoss> lost = loss;
        if (lost.isPresent()) {
            if (lost.get().calibrationsLost() && !acceptLostCalibrations) {
                throw new ServiceException(lost.get().message());
            }
            database.update("DELETE FROM losses");
            loss = Optional.empty();
            copy.saveCalibrations();
        }
    }

    /** The oldest result that the broker has not acknowledged, exactly as it is stored. */
    public Optional<Unsent> oldestUnsent() {
        return database
                .rows(
                        "SELECT number, json FROM results WHERE sent = 0 ORDER BY number LIMIT 1",
                        row -> new Unsent(row.getLong(1), row.getString(2)))
                .stream()
                .findFirst();
    }

    /**
     * The next measurement after this journal number. It is for a connector that keeps track of its own progress, as
     * Sparkplug does.
     */
    public Optional<Unsent> publishableAfter(long number) {
        return firstOf(outbox.messages("number = (SELECT min(number) FROM sequences WHERE number > ?)", number));
    }

    public Optional<Unsent> lastPublishable() {
        return firstOf(outbox.messages("number = (SELECT max(number) FROM sequences)"));
    }

    public long lastNumber() {
        return database.number("SELECT max(number) FROM sequences");
    }

    public void markSent(Unsent result) {
        outbox.markSent(result.number, true);
    }

    @Override
    public synchronized void close() {
        try (database) {
            flush();
            // A user who may only read the folder cannot open a journal that is left in WAL mode.
            try {
                setMode("DELETE");
            } catch (ServiceException inUse) {
                // A reader still has the journal open, so it stays in WAL mode.
            }
        } finally {
            handOver();
        }
    }

    /** A tool that root runs with sudo may have created these files, and the service must be able to use them. */
    private void handOver() {
        try {
            StateOwner.handOver(
                    directory,
                    file,
                    directory.resolve(RedundantCopy.CALIBRATIONS),
                    directory.resolve(RedundantCopy.LAST_SEQUENCE));
        } catch (IOException failure) {
            alerts.raise(
                    "foreign-files",
                    "Cannot give the journal's files to the owner of " + directory + ": " + TextFiles.reason(failure)
                            + ". Do that with chown, or the service may not start.");
        }
    }

    /** Writes all the waiting results, and returns the last of them. */
    private Optional<Result> writeAll() {
        Optional<Result> last = Optional.empty();
        for (Entry entry = unwritten.peek(); entry != null; entry = unwritten.peek()) {
            damageCheck.requireSameFile();
            Result result = entry.result.withSequence(entry.result.task() == null ? copy.lastSequence() + 1 : null);
            long sequenceBefore = lastSequence;
            insert("results", result, entry.configText);
            noteAdded();
            if (result.task() == null && lastSequence > sequenceBefore) {
                outbox.noteMeasurement(result.withSequence(lastSequence));
            }
            if (result.calibrated() != null) {
                copy.saveCalibrations();
            }
            unwritten.remove();
            last = Optional.of(result);
        }
        return last;
    }

    private void insert(String table, Result result, String configText) {
        database.update(
                "INSERT OR IGNORE INTO " + table + " (" + COLUMNS + ") VALUES (?, ?, ?, ?, ?, ?)",
                result.id(),
                result.time(),
                Json.write(result),
                result.recording() == null ? "" : Recordings.FOLDER + "/" + result.id() + Recordings.ENDING,
                configText,
                result.isImported() || (result.task() != null && !result.task().equals("mfc")));
    }

    /** Saves the sequence number to its redundant copy before the publisher can see the result. */
    private void noteAdded() {
        long sequence = copy.lastSequence();
        if (sequence != lastSequence) {
            copy.saveSequence(sequence);
        }
        outbox.recount();
        lastSequence = sequence;
    }

    private void endBegunRuns() {
        for (String id : database.rows("SELECT id FROM begun ORDER BY rowid", row -> row.getString(1))) {
            // This comes first, so that it is done again if the power fails once more.
            InterruptedRecording.finish(directory.resolve(Recordings.FOLDER).resolve(id + Recordings.ENDING));
            database.update(
                    "INSERT OR IGNORE INTO results (" + COLUMNS + ") SELECT id, time, "
                            + "iif(json_extract(json, '$.task') IS NULL, json_set(json, '$.sequence', ?), json), "
                            + "recording, config, sent FROM begun WHERE id = ?",
                    copy.lastSequence() + 1,
                    id);
            noteAdded();
        }
    }

    private void setMode(String mode) {
        database.attempt("open", connection -> {
            try (Statement statement = connection.createStatement()) {
                return statement.execute("PRAGMA journal_mode = " + mode);
            }
        });
    }

    private static Optional<Unsent> firstOf(List<Outbox.Message> messages) {
        return messages.stream().findFirst().map(message -> new Unsent(message.number(), message.json()));
    }

    static long number(Connection database, String sql) throws SQLException {
        try (Statement query = database.createStatement();
                ResultSet row = query.executeQuery(sql)) {
            return row.next() ? row.getLong(1) : 0;
        }
    }

    static Path file(Path directory) {
        return Database.fileIn(directory);
    }
}
