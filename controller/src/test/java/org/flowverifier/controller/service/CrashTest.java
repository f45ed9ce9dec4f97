package org.flowverifier.controller.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.flowverifier.controller.cli.internal.text.StatusText;
import org.flowverifier.controller.internal.Alert;
import org.flowverifier.controller.internal.InstanceLock;
import org.flowverifier.controller.journal.AuditLog;
import org.flowverifier.controller.service.internal.Lifecycle;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CrashTest {
    @TempDir
    Path folder;

    @Test
    void aCrashIsLoggedOnceAndIsAWarningUntilAReset() throws IOException {
        var audit = new AuditLog(folder);
        new InstanceLock(folder).close();
        audit.add("start", AuditLog.SERVICE, "A test.");
        new Lifecycle(folder).recordFailure("start-failed", "A failed start must not hide the crash.");

        var box = new TestBox(folder, 50);
        try (var service = box.start()) {
            assertThat(StatusText.of(service.status()).toString().replaceAll("\\s+", " "))
                    .containsPattern("Running for [\\d min]+ s, as process "
                            + ProcessHandle.current().pid() + "; version ")
                    .contains("Z: The service ended without stopping: it crashed or was killed, or the power failed.");
            assertThat(box.client().reset().alerts()).extracting(Alert::code).doesNotContain("crash");
        }
        assertThat(audit.last(10))
                .extracting(AuditLog.Entry::event)
                .containsExactly("start", "crash", "start-failed", "start", "reset", "stop");

        new Lifecycle(folder).lock().close();
        assertThat(new Lifecycle(folder).lastCrash()).as("after a clean stop").isEmpty();
    }

    @Test
    void aRestoredBackupOfARunningServiceIsNoCrash() throws IOException {
        new AuditLog(folder).add("start", AuditLog.SERVICE, "A test.");
        new Lifecycle(folder).lock().close();
        assertThat(new Lifecycle(folder).lastCrash()).isEmpty();
    }
}
