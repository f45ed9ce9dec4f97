package org.flowverifier.controller.journal;

import java.util.Optional;
import org.flowverifier.controller.journal.internal.Database;

/**
 * That this journal was begun in place of a damaged or missing one. It is a row of the new journal, so that it outlasts a restart
 * and goes when a backup is restored.
 *
 * @param kept the damaged file's new path; empty if there was no file
 * @param sign how the damage showed
 */
record JournalLoss(String kept, String sign, boolean calibrationsLost) {
    static Optional<JournalLoss> in(Database database) {
        return database
                .rows(
                        "SELECT kept, sign, calibrations_lost FROM losses",
                        row -> new JournalLoss(row.getString(1), row.getString(2), row.getBoolean(3)))
                .stream()
                .findFirst();
    }

    String message() {
        return "The journal was lost: " + sign + ". "
                + (kept.isEmpty() ? "" : "The damaged file is kept as " + kept + ". ")
                + (calibrationsLost
                        ? "Its calibrations are lost too, since there is no second copy. "
                        : "Its calibrations were restored from their second copy. ")
                + "To restore it: stop the service, delete journal.sqlite with its -wal and -shm files, unzip journal.sqlite from a backup in its place, and start again. "
                + (calibrationsLost
                        ? "Without a backup, run \"flowverifier reset --accept-lost-calibrations\" and calibrate again."
                        : "To go on without the earlier results, run: flowverifier reset");
    }
}
