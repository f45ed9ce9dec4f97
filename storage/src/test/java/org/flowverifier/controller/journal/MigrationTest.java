package org.flowverifier.controller.journal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.flowverifier.controller.Json;
import org.flowverifier.controller.loop.Run;
import org.flowverifier.controller.result.Finding;
import org.flowverifier.controller.result.Request;
import org.flowverifier.controller.result.Result;
import org.flowverifier.controller.result.internal.MfcContext;
import org.flowverifier.controller.result.internal.OptionValues;
import org.flowverifier.metrology.gas.GasCatalog;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MigrationTest {
    private static final String FIRST_VERSION = """
            CREATE TABLE results (
              number INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, time TEXT NOT NULL, json TEXT NOT NULL,
              recording TEXT NOT NULL, config TEXT NOT NULL, sent INTEGER NOT NULL DEFAULT 0);
            INSERT INTO results VALUES (1, 'old', '2026-03-04T10:15:00Z', '{"id":"old"}', 'recordings/old.csv', '# as it was', 0);
            PRAGMA user_version = 1;
            """;

    @TempDir
    Path folder;

    @Test
    void anOlderJournalOpensWhole() throws SQLException {
        execute(FIRST_VERSION);

        try (var journal = new Journal(folder)) {
            assertThat(journal.oldestUnsent()).contains(new Journal.Unsent(1, "{\"id\":\"old\"}"));
        }

        assertThat(version()).isEqualTo(4);
        assertThat(new JournalReader(folder).configOf("old")).isEqualTo("# as it was");
        assertThat(new JournalReader(folder).recordingOf("old")).isEqualTo(folder.resolve("recordings/old.csv"));
    }

    @Test
    void storedResultsAreNumberedInTheirOrderAndNotRewritten() throws SQLException {
        execute(FIRST_VERSION + """
                INSERT INTO results VALUES (2, 'tool', '', '{"id":"tool","task":"zero"}', '', '', 1);
                INSERT INTO results VALUES (3, 'whole', '', '{"id":"whole","task":"mfc"}', '', '', 1);
                INSERT INTO results VALUES (7, 'later', '1970', '{"id":"later","error_percent":1.0E-5}', '', '', 1);
                """);
        assertThat(sequences()).as("before the upgrade").containsExactly(1L, 0L, 0L, 2L);
        Request request = new Request(
                "rate-of-rise",
                Request.MEASURE,
                GasCatalog.find("N2"),
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                new OptionValues(Map.of()),
                MfcContext.NONE);
        try (var journal = new Journal(folder)) {
            assertThat(journal.lastPublishable().orElseThrow().json())
                    .isEqualTo("{\"id\":\"later\",\"error_percent\":1.0E-5,\"sequence\":2}");
            journal.begin(result(request, "crashed"), "");
            journal.add(result(request, "new"), "");
        }
        new Journal(folder).close();
        assertThat(sequences()).containsExactly(1L, 0L, 0L, 2L, 3L, 4L);
        try (Connection database = connect()) {
            assertThat(Journal.number(
                            database, "SELECT group_concat(json_extract(json, '$.sequence'), '') FROM results"))
                    .isEqualTo(34);
        }
    }

    @Test
    void aStepThatFailsLeavesNothingBehind() throws SQLException {
        execute(FIRST_VERSION + "CREATE TABLE mfcs (clash);");

        assertThatThrownBy(() -> new Journal(folder)).hasMessageContaining("Cannot open the journal");
        assertThat(version()).isEqualTo(1);

        execute("DROP TABLE mfcs");
        new Journal(folder).close();
        assertThat(version()).isEqualTo(4);
    }

    private static Result result(Request request, String id) {
        return Result.of(
                request,
                Finding.none("x"),
                new Result.Origin(id, true, new Run.Ending(Optional.empty(), 0), Optional.empty()));
    }

    private List<Long> sequences() {
        return new JournalReader(folder)
                .last(10).stream()
                        .map(result -> Json.tree(result).path("sequence").asLong())
                        .toList();
    }

    private void execute(String sql) throws SQLException {
        try (Connection database = connect()) {
            database.createStatement().executeUpdate(sql);
        }
    }

    private long version() throws SQLException {
        try (Connection database = connect()) {
            return Journal.number(database, "PRAGMA user_version");
        }
    }

    private Connection connect() throws SQLException {
        return DriverManager.getConnection("jdbc:sqlite:" + Journal.file(folder));
    }
}
