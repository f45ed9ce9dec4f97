package org.flowverifier.controller.campaign;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.Stream;
import org.flowverifier.controller.Json;
import org.flowverifier.controller.journal.Journal;
import org.flowverifier.controller.result.Result;

/** A real journal and recordings, in a scratch folder, for the scenarios that bear on them. They are too slow for every run. */
final class Disk implements AutoCloseable {
    private final Path folder;
    private final Journal journal;

    private Disk(boolean full, boolean heldAnotherGas) {
        try {
            folder = Files.createTempDirectory("fault-campaign");
            if (heldAnotherGas) {
                Files.writeString(folder.resolve("simulated-gas"), "Xe\n");
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        journal = new Journal(folder);
        if (full) {
            execute("CREATE TRIGGER full BEFORE INSERT ON results BEGIN SELECT RAISE(FAIL, 'disk full'); END");
        }
    }

    static Optional<Disk> of(Scenario scenario) {
        boolean full = scenario.all(FaultKind.FULL_JOURNAL).findAny().isPresent();
        boolean needed = full
                || scenario.setup().purges()
                || Stream.of(FaultKind.FULL_DISK, FaultKind.CLOCK_JUMP)
                        .flatMap(scenario::all)
                        .findAny()
                        .isPresent();
        return needed ? Optional.of(new Disk(full, scenario.setup().purges())) : Optional.empty();
    }

    Path folder() {
        return folder;
    }

    Journal journal() {
        return journal;
    }

    /** Makes room, and writes what was kept, as a reset does. */
    Optional<Result> stored() {
        execute("DROP TRIGGER IF EXISTS full");
        journal.flush();
        Optional<Journal.Unsent> row = journal.oldestUnsent();
        try {
            return row.isEmpty()
                    ? Optional.empty()
                    : Optional.of(Json.read(row.get().json(), Result.class));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    @Override
    public void close() {
        journal.close();
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private void execute(String sql) {
        try (Connection database = DriverManager.getConnection("jdbc:sqlite:" + folder.resolve("journal.sqlite"));
                Statement statement = database.createStatement()) {
            statement.execute(sql);
        } catch (SQLException failure) {
            throw new IllegalStateException(failure);
        }
    }
}
