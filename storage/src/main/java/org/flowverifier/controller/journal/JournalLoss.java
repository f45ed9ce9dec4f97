package org.flowverifier.controller.journal;

import java.util.Optional;
import org.flowverifier.controller.journal.internal.Database;

/**
 * Records that this journal replaced a damaged or missing one. It is stored as a row of the new journal, so it survives
 * a restart, and disappears when a backup is restored.
 *
 * @param damagedFile the damaged file's new path, or empty if there was no file
 * @param symptom how the damage showed
 */
record JournalLoss(String damagedFile, String symptom, boolean calibrationsLost) {
    static Optional<JournalLoss> in(Database database) {
        return database
                .rows(
                        "SELECT kept, sign, calibrations_lost FROM losses",
                        row -> new JournalLoss(row.getString(1), row.getString(2), row.getBoolean(3)))
                .stream()
                .findFirst();
    }

    String message() {
        return "The journal was lost: " + symptom + ". "
                + (damagedFile.isEmpty() ? "" : "The damaged file is kept as " + damagedFile + ". ")
                + (calibrationsLost
                        ? "Its calibrations are lost too, since there is no second copy. "
                        : "Its calibrations were restored from their second copy. ")
                + "To restore it: stop the service, delete journal.sqlite with its -wal and -shm files, unzip journal.sqlite from a backup in its place, and start again. "
                + (calibrationsLost
                        ? "Without a backup, run \"flowverifier reset --accept-lost-calibrations\" and calibrate again."
                        : "To go on without the earlier results, run: flowverifier reset");
    }
}
