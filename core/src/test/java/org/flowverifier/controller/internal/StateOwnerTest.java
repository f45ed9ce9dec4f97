package org.flowverifier.controller.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** Only root can give a file to another user, so these run only as root. */
@EnabledIfSystemProperty(named = "user.name", matches = "root")
class StateOwnerTest {
    @TempDir
    Path folder;

    @Test
    void theServiceIsToldToTakeBackTheJournalOfRoot() throws IOException {
        Path journal = Files.createFile(folder.resolve("journal.sqlite"));
        giveToNobody(folder);
        assertThat(StateOwner.wrongOwner(folder, journal, "nobody").orElseThrow())
                .contains("It belongs to root", "sudo chown -R nobody: " + folder);
    }

    @Test
    void aPersonIsNotToldToTakeTheFilesOfTheService() throws IOException {
        giveToNobody(Files.createFile(folder.resolve("journal.sqlite")));
        giveToNobody(folder);
        assertThat(StateOwner.wrongOwner(folder, folder, "ann"))
                .contains("It belongs to the user nobody, so put \"sudo -u nobody\" before this command.");
        assertThat(StateOwner.refusalToRun(folder, "ann", false).orElseThrow()).contains("ann may not write there");
        assertThat(StateOwner.refusalToRun(folder, "nobody", true)).isEmpty();
    }

    @Test
    void nobodyIsToldToTakeAFolderThatHoldsNoState() {
        assertThat(StateOwner.wrongOwner(folder, folder, "flowverifier")).isEmpty();
    }

    private static void giveToNobody(Path path) throws IOException {
        Files.setOwner(
                path, path.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName("nobody"));
    }
}
