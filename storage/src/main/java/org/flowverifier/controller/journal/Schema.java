package org.flowverifier.controller.journal;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import org.flowverifier.controller.ServiceException;
import org.flowverifier.controller.journal.internal.Database;

/** The journal's schema, as a list of migration steps. A step that has been released must never be changed. */
final class Schema {
    /** Part of the third and fourth steps. It adds the results that meet a condition to their days' sums. */
    private static final String SUM_ERRORS = """
            INSERT INTO daily_errors
              SELECT mfc, gas, simulated, nominal, synchronized AND days >= 10957, CAST(days AS INTEGER), number, number, 1, days, error
              FROM (SELECT number, json_extract(json, '$.mfc') AS mfc, json_extract(json, '$.gas') AS gas,
                json_extract(json, '$.simulated') AS simulated, json_extract(json, '$.nominal_sccm') AS nominal,
                json_extract(json, '$.error_percent') AS error, unixepoch(json_extract(json, '$.time')) / 86400.0 AS days,
                instr(ifnull(json_extract(json, '$.warnings'), ''), 'clock is not synchronized') = 0 AS synchronized
                FROM results WHERE CONDITION)
              WHERE mfc NOT NULL AND gas NOT NULL AND simulated NOT NULL AND nominal NOT NULL AND error NOT NULL AND days NOT NULL
              ON CONFLICT DO UPDATE SET first_number = min(first_number, excluded.first_number),
                last_number = max(last_number, excluded.last_number), count = count + 1,
                sum_of_days = sum_of_days + excluded.sum_of_days, sum_of_errors = sum_of_errors + excluded.sum_of_errors;
            """;

    /** Whether a result is marked as a calibration point that was approached from above. Part of the fourth step. */
    static final String IS_DOWNWARD = "json_extract(json, '$.details.way') IS 'down'";

    /**
     * Finds such points from before they were marked: each has a lower nominal flow than the one before it in its
     * calibration. Part of the fourth step.
     */
    static final String UNMARKED_DOWNWARD_IDS = """
            SELECT point_id FROM (
              SELECT point.id AS point_id, json_extract(point.json, '$.nominal_sccm') AS nominal,
                lag(json_extract(point.json, '$.nominal_sccm')) OVER (PARTITION BY whole.number ORDER BY listed.key) AS previous
              FROM results AS whole CROSS JOIN json_each(whole.json, '$.details.runs') AS listed
                CROSS JOIN results AS point ON point.id = listed.value
              WHERE json_extract(whole.json, '$.task') = 'mfc')
            WHERE nominal < previous
            """;

    private static final List<String> STEPS = List.of(
            """
            CREATE TABLE results (
              number INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, time TEXT NOT NULL, json TEXT NOT NULL,
              recording TEXT NOT NULL, config TEXT NOT NULL, sent INTEGER NOT NULL DEFAULT 0);
            CREATE INDEX unsent ON results (number) WHERE sent = 0;
            CREATE INDEX calibrations ON results (number) WHERE json_extract(json, '$.calibrated') IS NOT NULL;
            """,
            """
            CREATE TABLE begun (
              id TEXT NOT NULL UNIQUE, time TEXT NOT NULL, json TEXT NOT NULL,
              recording TEXT NOT NULL, config TEXT NOT NULL, sent INTEGER NOT NULL);
            CREATE TRIGGER ended AFTER INSERT ON results BEGIN DELETE FROM begun WHERE id = new.id; END;
            CREATE INDEX mfcs ON results (json_extract(json, '$.mfc'));
            """,
            """
            CREATE TABLE sequences (sequence INTEGER PRIMARY KEY, number INTEGER UNIQUE);
            INSERT INTO sequences (number) SELECT number FROM results WHERE json_extract(json, '$.task') IS NULL ORDER BY number;
            CREATE TRIGGER numbered AFTER INSERT ON results WHEN json_extract(new.json, '$.task') IS NULL
              BEGIN INSERT INTO sequences (number) VALUES (new.number); END;
            CREATE TABLE unconfirmed (number INTEGER PRIMARY KEY);
            CREATE TRIGGER removed AFTER DELETE ON results BEGIN
              UPDATE sequences SET number = NULL WHERE number = old.number;
              DELETE FROM unconfirmed WHERE number = old.number; END;
            CREATE TABLE losses (kept TEXT NOT NULL, sign TEXT NOT NULL, calibrations_lost INTEGER NOT NULL);
            CREATE TABLE daily_errors (
              mfc TEXT NOT NULL, gas TEXT NOT NULL, simulated INTEGER NOT NULL, nominal_sccm REAL NOT NULL,
              dated INTEGER NOT NULL, day INTEGER NOT NULL, first_number INTEGER NOT NULL, last_number INTEGER NOT NULL,
              count INTEGER NOT NULL, sum_of_days REAL NOT NULL, sum_of_errors REAL NOT NULL,
              PRIMARY KEY (mfc, gas, simulated, nominal_sccm, dated, day)) WITHOUT ROWID;
            """ + SUM_ERRORS.replace("CONDITION", "true") + "CREATE TRIGGER summed AFTER INSERT ON results BEGIN "
                    + SUM_ERRORS.replace("CONDITION", "number = new.number") + "END;",
            // Hysteresis would pass for drift, so the daily sums leave out a calibration's way down.
            "CREATE TEMP TABLE downward AS " + UNMARKED_DOWNWARD_IDS + ";" + """
            CREATE TEMP TABLE affected AS SELECT DISTINCT json_extract(json, '$.mfc') FROM results WHERE id IN downward;
            DELETE FROM daily_errors WHERE mfc IN affected;
            DROP TRIGGER summed;
            """
                    + SUM_ERRORS.replace("CONDITION", "json_extract(json, '$.mfc') IN affected AND id NOT IN downward")
                    + "DROP TABLE downward; DROP TABLE affected; CREATE TRIGGER summed AFTER INSERT ON results BEGIN "
                    + SUM_ERRORS.replace("CONDITION", "number = new.number AND NOT (" + IS_DOWNWARD + ")") + "END;");

    /** The first version with sequences, daily errors and losses. */
    static final int SEQUENCES = 3;

    private Schema() {}

    /** Applies the missing steps, each in one transaction, and returns the new version. */
    static int migrate(Connection database, Path file) throws SQLException {
        try (Statement statement = database.createStatement()) {
            for (int done = version(database, file); done < STEPS.size(); done++) {
                statement.executeUpdate(
                        "BEGIN; " + STEPS.get(done) + "PRAGMA user_version = " + (done + 1) + "; COMMIT;");
            }
        }
        return STEPS.size();
    }

    /**
     * Lets a read-only connection, which cannot upgrade an old journal, see the sequence numbers that the upgrade will
     * assign.
     */
    static void showSequences(Database database) {
        database.update("""
                CREATE TEMP VIEW sequences AS SELECT row_number() OVER (ORDER BY number) AS sequence, number
                FROM results WHERE json_extract(json, '$.task') IS NULL
                """);
    }

    /** The journal's schema version. Throws if it is newer than this program's. */
    static int version(Connection database, Path file) throws SQLException {
        long version = Journal.number(database, "PRAGMA user_version");
        if (version > STEPS.size()) {
            throw new ServiceException(
                    file
                            + " was written by a newer version of flowverifier, and was left untouched. Install that version again.");
        }
        return (int) version;
    }
}
