package org.flowverifier.controller.journal;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.flowverifier.controller.journal.internal.Database;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DatabaseTest {
    @TempDir
    Path folder;

    @Test
    void damageIsNamedWithoutTheDriversErrorCode() throws IOException {
        Path file = Files.writeString(Database.fileIn(folder), "This is not a journal. ".repeat(50));

        assertThatThrownBy(() -> {
                    try (var database = new Database(file, true)) {
                        var unused = database.number("SELECT count(*) FROM results");
                    }
                })
                .hasMessageContaining("is damaged: file is not a database. Restart");
    }

    @Test
    void aFailureToOpenIsNamedWithoutTheDriversErrorCode() {
        assertThatThrownBy(() -> new Database(Database.fileIn(folder), true))
                .hasMessageContaining("journal.sqlite: unable to open database file. ");
    }
}
