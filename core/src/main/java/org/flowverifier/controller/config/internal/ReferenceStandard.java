package org.flowverifier.controller.config.internal;

import java.time.LocalDate;
import java.util.Optional;

/**
 * One {@code [[records.standard]]}: a part of the box that was calibrated elsewhere, and through which its results are
 * traceable.
 *
 * @param certificate the number of the part's own calibration certificate
 */
public record ReferenceStandard(
        String name,
        Optional<String> serial,
        Optional<String> certificate,
        Optional<String> calibratedBy,
        Optional<LocalDate> calibrated,
        Optional<LocalDate> due) {

    static ReferenceStandard read(Section section) {
        section.allowing("name", "serial", "certificate", "calibrated_by", "calibrated", "due");
        Optional<LocalDate> calibrated = date(section, "calibrated");
        Optional<LocalDate> due = date(section, "due");
        if (calibrated.isPresent() && due.isPresent() && due.get().isBefore(calibrated.get())) {
            throw section.error("due", "is before the date of the calibration. Check both dates.");
        }
        return new ReferenceStandard(
                section.required("name", CertificateConfig.text(section, "name")),
                CertificateConfig.text(section, "serial"),
                CertificateConfig.text(section, "certificate"),
                CertificateConfig.text(section, "calibrated_by"),
                calibrated,
                due);
    }

    /** The name with the serial number, which tells two standards of one kind apart. */
    public String description() {
        return name + serial.map(number -> " (serial number " + number + ")").orElse("");
    }

    private static Optional<LocalDate> date(Section section, String key) {
        return section.has(key) ? Optional.of(section.date(key)) : Optional.empty();
    }
}
