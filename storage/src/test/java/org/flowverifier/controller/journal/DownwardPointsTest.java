package org.flowverifier.controller.journal;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DownwardPointsTest {
    @TempDir
    Path folder;

    /** Two repeats over 50 and 100 sccm, stored before points were marked. The way down has 0.2 % of hysteresis. */
    @Test
    void theWayDownIsLeftOutOfTheDailyErrors() throws SQLException {
        execute("""
                CREATE TABLE results (
                  number INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, time TEXT NOT NULL, json TEXT NOT NULL,
                  recording TEXT NOT NULL, config TEXT NOT NULL, sent INTEGER NOT NULL DEFAULT 0);
                PRAGMA user_version = 1;
                """ + point("a", 50, 0.5, "") + point("b", 100, 0.4, "") + point("c", 50, 0.7, "")
                + point("d", 50, 0.5, "") + point("e", 100, 0.4, "") + point("f", 50, 0.7, "")
                + insert(
                        "whole",
                        "'task', 'mfc', 'details', json_object('runs', json_array('a', 'b', 'c', 'd', 'e', 'f'))"));
        var reader = new JournalReader(folder);
        assertThat(reader.downwardPointIds()).as("before the upgrade").containsExactlyInAnyOrder("c", "f");

        new Journal(folder).close();
        execute(point("g", 50, 0.5, "up") + point("h", 50, 0.7, "down"));

        assertThat(reader.downwardPointIds()).containsExactlyInAnyOrder("c", "f", "h");
        assertThat(reader.dailyErrors("A", "N2", true, 49, 51)).singleElement().satisfies(day -> {
            assertThat(day.count()).isEqualTo(3);
            assertThat(day.mean().value()).isEqualTo(0.5);
        });
    }

    private static String point(String id, double nominalSccm, double errorPercent, String way) {
        return insert(
                id,
                "'nominal_sccm', " + nominalSccm + ", 'error_percent', " + errorPercent
                        + (way.isEmpty() ? "" : ", 'details', json_object('way', '" + way + "')"));
    }

    private static String insert(String id, String fields) {
        return "INSERT INTO results (id, time, recording, config, json) VALUES ('" + id + "', '', '', '', json_object("
                + "'time', '2026-03-04T10:15:00Z', 'mfc', 'A', 'gas', 'N2', 'simulated', json('true'), " + fields
                + "));";
    }

    private void execute(String sql) throws SQLException {
        try (Connection database = DriverManager.getConnection("jdbc:sqlite:" + Journal.file(folder))) {
            database.createStatement().executeUpdate(sql);
        }
    }
}
