package org.flowverifier.controller.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.flowverifier.controller.Method;
import org.flowverifier.controller.Rigs;
import org.flowverifier.controller.calibration.Calibration;
import org.flowverifier.controller.internal.StateOwner;
import org.flowverifier.controller.journal.Journal;
import org.flowverifier.controller.result.Finding;
import org.flowverifier.controller.result.Result;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** Only root can give a file to another user, so these run only as root. */
@EnabledIfSystemProperty(named = "user.name", matches = "root")
class RootUserTest {
    @TempDir
    Path folder;

    @Test
    void aToolLeavesNoFileOfRootAndTheServiceIsRefused() throws IOException {
        Path state = Files.createDirectory(folder.resolve("state"));
        Files.setOwner(
                state, state.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName("nobody"));
        assertThat(StateOwner.refusalToRun(state)).as("an empty folder").isEmpty();

        try (var journal = new Journal(state)) {
            Finding zero = new Finding(Optional.empty(), List.of(), List.of(), Map.of())
                    .calibrating(Calibration.of("zero", null, Estimate.of(1, 0.01), "Pa"));
            journal.add(Result.ofTool(Method.RATE_OF_RISE, "zero", zero, true), "");
        }
        Path config = Files.writeString(folder.resolve("rig.toml"), Rigs.TUBE + "[service]\nstate_directory = 'state'");
        var said = new StringWriter();
        var err = new PrintWriter(said);

        assertThat(Main.execute(err, err, "run", "--config", config.toString())).isEqualTo(3);
        assertThat(said.toString()).contains("belongs to the user nobody", "sudo -u nobody");
        try (Stream<Path> files = Files.list(state)) {
            assertThat(files)
                    .contains(state.resolve("journal.sqlite"), state.resolve("calibrations.json"))
                    .allSatisfy(
                            file -> assertThat(Files.getOwner(file).getName()).isEqualTo("nobody"));
        }
    }
}
