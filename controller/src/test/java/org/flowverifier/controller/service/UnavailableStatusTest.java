package org.flowverifier.controller.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.OptionalInt;
import org.flowverifier.controller.ServiceException;
import org.flowverifier.controller.config.ServiceConfig;
import org.flowverifier.controller.journal.AuditLog;
import org.flowverifier.controller.service.internal.UnavailableStatus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UnavailableStatusTest {
    @Test
    @SuppressWarnings("deprecation")
    void aServiceThatLoggedNoStopIsDeadAndTheReleasedAbsenceAgrees(@TempDir Path folder) {
        var service = new ServiceConfig("box", folder, 100, 1, OptionalInt.empty(), OptionalInt.empty());
        var noAnswer = new ServiceException("no socket");
        new AuditLog(folder).add("start", AuditLog.SERVICE, "A test.");
        UnavailableStatus status = UnavailableStatus.of(service, noAnswer, 3);
        assertThat(status.state()).isEqualTo("dead");
        assertThat(Absence.of(service, noAnswer, 3))
                .usingRecursiveComparison()
                .ignoringFields("disk.freeMb")
                .isEqualTo(status);
    }
}
