package org.flowverifier.controller.host.internal;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.util.LogbackMDCAdapter;
import java.nio.file.Path;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The samples are what journalctl 252 prints. */
class ServiceLogTest {
    private static final ProgramOutput DENIED = new ProgramOutput(false, """
        Hint: You are currently not seeing messages from other users and the system.
              Users in groups 'adm', 'systemd-journal' can see all messages.
              Pass -q to turn off this notice.
        No journal files were opened due to insufficient permissions.
        """);

    @TempDir
    Path folder;

    @Test
    void theSystemJournalIsUsedIfItCanBeRead() {
        String entry = "2026-12-24T17:25:02+0000 box systemd[1]: Starting flowverifier.service\n";
        assertThat(ServiceLog.of(new ProgramOutput(true, entry), copy()))
                .isEqualTo(new ServiceLog(entry, Optional.empty()));
    }

    @Test
    void aMissingLogIsExplained() {
        assertThat(ServiceLog.of(DENIED, copy()).warning())
                .contains(
                        "The bundle has no service log, because this user may not read the system journal. To get it, "
                                + "run \"sudo journalctl -u flowverifier > service.log\", and send that file too.");
        assertThat(ServiceLog.of(new ProgramOutput(true, "-- No entries --\n"), copy())
                        .text())
                .contains("has no entry of the unit", "started by hand");
        assertThat(ServiceLog.of(ProgramOutput.of(1, "/no/journalctl"), copy()).text())
                .contains("/no/journalctl cannot be run");
    }

    @Test
    void aMemberGetsTheLatestLinesOfTheCopyWhichStaysSmall() {
        var context = new LoggerContext();
        context.setMDCAdapter(new LogbackMDCAdapter());
        copy().start(context);
        for (int line = 1; line <= 100; line++) {
            context.getLogger("test").warn("line {}\n{}", line, "x".repeat(10_000));
        }
        context.stop();

        ServiceLog log = ServiceLog.of(DENIED, copy());
        assertThat(log.warning().orElseThrow()).contains("since the last boot", "sudo journalctl");
        assertThat(log.text().length()).isBetween(256 * 1024, 2 * (256 * 1024 + 10_100));
        assertThat(log.text()
                        .replace("x".repeat(10_000), "")
                        .lines()
                        .skip(1)
                        .map(line -> line.substring(line.indexOf('Z'))))
                .doesNotContain("Z WARN  line 1 ")
                .endsWith("Z WARN  line 99 ", "Z WARN  line 100 ");
    }

    private LogCopy copy() {
        return new LogCopy(new RuntimeDirectory(folder));
    }
}
