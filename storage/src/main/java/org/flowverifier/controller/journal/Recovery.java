package org.flowverifier.controller.journal;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.flowverifier.controller.ServiceException;
import org.flowverifier.controller.TextFiles;
import org.flowverifier.controller.internal.StateFiles;
import org.flowverifier.controller.journal.internal.Database;

/**
 * Checks the journal's file before it is written to, and creates a new journal when one is needed. A damaged file is
 * renamed, never deleted.
 */
final class Recovery {
    /**
     * Checking more than this on an SD card would slow every start. In a larger journal, damage is found when the
     * damaged part is read.
     */
    private static final long MOST_BYTES_CHECKED_WHOLE = 32_000_000;

    private static final List<String> COMPANIONS = List.of("-wal", "-shm", "-journal");

    private Recovery() {}

    /**
     * Throws if the journal is damaged, or is missing from a directory that has had one. It does not modify the
     * journal.
     */
    static void check(Path directory) {
        Path file = Database.fileIn(directory);
        if (Files.notExists(file)) {
            if (hasBeenUsed(directory)) {
                throw Database.damaged(file, "it is missing");
            }
            return;
        } else if (!Files.isRegularFile(file) && Files.exists(file)) {
            throw Database.damaged(file, "it is not a regular file");
        }
        Database.requireNotEmpty(file);
        try (var database = new Database(file, true)) {
            if (database.attempt("open", connection -> Schema.version(connection, file)) == 0) {
                throw Database.damaged(file, "it has no tables");
            } else if (file.toFile().length() <= MOST_BYTES_CHECKED_WHOLE
                    || Files.exists(Database.damageMarker(file))) {
                String verdict = database.rows("PRAGMA integrity_check(1)", row -> row.getString(1))
                        .get(0);
                if (!verdict.equals("ok")) {
                    throw Database.damaged(
                            file,
                            "it fails SQLite's check ("
                                    + verdict.replaceAll("[*\\s]+", " ").strip() + ")");
                }
            }
        } catch (ServiceException failure) {
            // A read-only connection cannot roll back an interrupted write. The writable connection that is opened next
            // does so, or fails with a more useful message.
            if (Database.isDamage(failure)) {
                throw failure;
            }
        }
    }

    /** Renames the damaged journal, and creates a new one that records the loss. */
    static void replace(Path directory, String symptom) {
        Path file = Database.fileIn(directory);
        boolean present = Files.exists(file, LinkOption.NOFOLLOW_LINKS);
        Path kept = StateFiles.unusedName(file);
        try {
            // The WAL and other companion files get the same new base name, which is how SQLite finds them.
            for (String ending : COMPANIONS) {
                if (Files.exists(Path.of(file + ending))) {
                    Path target = Path.of(kept + ending);
                    Files.move(Path.of(file + ending), Files.exists(target) ? StateFiles.unusedName(target) : target);
                }
            }
            if (present) {
                Files.move(file, kept);
            }
        } catch (IOException failure) {
            throw cannot("set aside the damaged journal " + file, failure);
        }
        create(directory, Optional.of(new JournalLoss(present ? kept.toString() : "", symptom, true)));
    }

    /**
     * Creates a journal under a temporary name and then renames it, so that an empty journal file always means damage.
     */
    static void create(Path directory, Optional<JournalLoss> loss) {
        Path file = Database.fileIn(directory);
        Path fresh = file.resolveSibling(file.getFileName() + ".new");
        try (FileChannel folder = FileChannel.open(directory)) {
            Files.deleteIfExists(fresh);
            Files.deleteIfExists(Path.of(fresh + "-journal"));
            try (var database = new Database(fresh, false)) {
                database.attempt("create", connection -> Schema.migrate(connection, fresh));
                loss.ifPresent(lost -> database.update(
                        "INSERT INTO losses VALUES (?, ?, ?)",
                        lost.damagedFile(),
                        lost.symptom(),
                        lost.calibrationsLost()));
            }
            Files.move(fresh, file, StandardCopyOption.ATOMIC_MOVE);
            folder.force(true);
        } catch (IOException failure) {
            throw cannot("create the journal " + file, failure);
        }
    }

    /** Whether other files show that this directory has had a journal. */
    static boolean hasBeenUsed(Path directory) {
        return Stream.of(directory, directory.resolve(Recordings.FOLDER))
                .flatMap(folder -> Stream.ofNullable(folder.toFile().list()))
                .flatMap(Arrays::stream)
                .anyMatch(name -> name.equals(RedundantCopy.CALIBRATIONS)
                        || name.equals(RedundantCopy.LAST_SEQUENCE)
                        || name.startsWith("journal.sqlite" + StateFiles.DAMAGED)
                        || name.equals("journal.sqlite-wal")
                        || Recordings.isRecording(name));
    }

    private static ServiceException cannot(String action, IOException failure) {
        return new ServiceException(
                "Cannot " + action + ": " + TextFiles.reason(failure) + ". " + StateFiles.cureForUnwritable(), failure);
    }
}
