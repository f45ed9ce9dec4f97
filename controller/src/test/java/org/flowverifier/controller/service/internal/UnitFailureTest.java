package org.flowverifier.controller.service.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.OptionalInt;
import java.util.concurrent.TimeUnit;
import org.flowverifier.controller.config.ServiceConfig;
import org.flowverifier.controller.host.internal.RuntimeDirectory;
import org.flowverifier.controller.host.internal.UnitState;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The properties and the words in last-exit are those of systemctl(1) and systemd.exec(5). */
class UnitFailureTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "activating, auto-restart, stopped, The service failed to start. No board., systemd keeps trying",
        "activating, start, starting, It last failed as follows. No board., systemd keeps trying",
        "failed, failed, stopped, The service failed to start. No board., sudo systemctl start flowverifier"
    })
    void theCauseShowsAtEveryPointOfARestartLoop(
            String activeState, String subState, String state, String error, String nextStep) throws IOException {
        write("last-failure", "a1\nNo board.", 1);
        write("last-exit", "a1 exit-code exited 3", 2);

        UnavailableStatus status = status(activeState, subState);
        assertThat(status.state()).isEqualTo(state);
        assertThat(status.error()).endsWith(error);
        assertThat(status.nextStep()).contains(nextStep);
        assertThat(status.restarts()).isEqualTo(7);
    }

    @ParameterizedTest
    @CsvSource({
        "signal killed KILL, killed by SIGKILL",
        "core-dump dumped ABRT, killed by SIGABRT",
        "watchdog killed KILL, control loop stopped",
        "oom-kill killed KILL, out of memory",
        "exit-code exited 1, exited with the code 1",
        "exit-code exited 0, has failed. It was stopped",
        "resources, the result \"resources\""
    })
    void aLaterEndThatGaveNoCauseReplacesTheOldCause(String exit, String expected) throws IOException {
        write("last-failure", "a1\nNo board.", 1);
        write("last-exit", "b2 " + exit, 2);
        assertThat(status("activating", "auto-restart").error())
                .contains(expected)
                .doesNotContain("No board");
    }

    @Test
    void systemdAloneKnowsOfAStartThatRanNoCommand() {
        assertThat(status("failed", "failed").error()).contains("exited with the code 200");
    }

    @Test
    void aUnitThatWasStoppedByHandIsNotFailing() throws IOException {
        write("last-failure", "a1\nNo board.", 1);
        assertThat(status("inactive", "dead").error()).endsWith("Start it with \"sudo systemctl start flowverifier\".");
    }

    private void write(String name, String text, int timeS) throws IOException {
        Files.setLastModifiedTime(
                Files.writeString(folder.resolve(name), text + "\n"), FileTime.from(timeS, TimeUnit.SECONDS));
    }

    private UnavailableStatus status(String activeState, String subState) {
        return UnavailableStatus.of(
                new ServiceConfig("box", folder, 100, 1, OptionalInt.empty(), OptionalInt.empty()),
                false,
                3,
                UnitState.parse("Result=exit-code\nNRestarts=7\nExecMainCode=1\nExecMainStatus=200\nLoadState=loaded\n"
                        + "ActiveState=" + activeState + "\nSubState=" + subState + "\n"),
                new RuntimeDirectory(folder));
    }
}
