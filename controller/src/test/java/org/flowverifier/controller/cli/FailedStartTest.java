package org.flowverifier.controller.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.flowverifier.controller.Rigs;
import org.flowverifier.controller.internal.InstanceLock;
import org.flowverifier.controller.journal.AuditLog;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FailedStartTest {
    @TempDir
    Path folder;

    @Test
    void statusGivesTheCauseWhichTheAuditLogHasOnce() throws IOException {
        String config = writeMistypedConfig();
        String cause =
                run(2, "run", "--config", config).replace("flowverifier: ", "").strip();
        run(2, "run", "--config", config);

        assertThat(cause).contains("unknown key", "sped");
        assertThat(new AuditLog(folder).last(5))
                .extracting(AuditLog.Entry::event)
                .containsExactly("start-failed");
        assertThat(Commands.run(3, "status", "--config", config)
                        .at("/last_failure/cause")
                        .asText())
                .isEqualTo(cause);
        assertThat(run(3, "status", "--config", config).replaceAll("\\s+", " "))
                .startsWith("flowverifier: stopped Not ready The service failed to start. " + cause + " Failed at 2")
                .contains(
                        " s ago Next step Repair the cause, and start the service with \"flowverifier run\" and the same config.",
                        "start-failed: as above");
    }

    @Test
    void aSecondServiceLeavesTheAuditLogOfTheFirstAlone() throws IOException {
        try (var first = new InstanceLock(folder)) {
            run(2, "run", "--config", writeMistypedConfig());
        }
        assertThat(new AuditLog(folder).file()).doesNotExist();
    }

    private String writeMistypedConfig() throws IOException {
        return Files.writeString(
                        folder.resolve("rig.toml"),
                        Rigs.TUBE + "[service]\nstate_directory = '.'\n[simulator]\nsped = 1")
                .toString();
    }

    private static String run(int exitCode, String... words) {
        var said = new StringWriter();
        var both = new PrintWriter(said);
        assertThat(Main.execute(both, both, words)).isEqualTo(exitCode);
        return said.toString();
    }
}
