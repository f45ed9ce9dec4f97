package org.flowverifier.controller.mfc.internal;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.flowverifier.controller.calibration.Calibration;
import org.flowverifier.controller.config.RecordsConfig;
import org.flowverifier.controller.config.internal.ReferenceStandard;
import org.flowverifier.controller.piston.internal.PistonCalibrations;
import org.flowverifier.controller.result.Finding;

/** Warns if a calibration that a result depends on is overdue. */
public record DueDateCheck(RecordsConfig records, Instant now) {
    /** Checks the due dates in the config, and the age of each stored calibration that the finding used. */
    public Finding apply(Finding finding) {
        LocalDate today = LocalDate.ofInstant(now, ZoneOffset.UTC);
        List<String> warnings = new ArrayList<>();
        records.due().forEach((name, date) -> {
            if (date.isBefore(today)) {
                warnings.add("The calibration of " + name + " was due on " + date + ".");
            }
        });
        for (ReferenceStandard standard : records.certificate().standards()) {
            standard.due()
                    .filter(date -> date.isBefore(today))
                    .ifPresent(date ->
                            warnings.add("The calibration of " + standard.description() + " was due on " + date + "."));
        }
        for (Calibration used : finding.used()) {
            if (used.name().equals(PistonCalibrations.CONDUCTANCE)) {
                // It is only compared with, and the older it is, the slower a change it shows.
                continue;
            }
            Instant due = Instant.parse(Objects.requireNonNull(used.time())).plusSeconds((long) records.intervalS());
            if (due.isBefore(now)) {
                warnings.add("The stored calibration " + used.name() + " was due on "
                        + LocalDate.ofInstant(due, ZoneOffset.UTC) + ".");
            }
        }
        return finding.withWarnings(warnings);
    }
}
