package org.flowverifier.controller.config;

import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.flowverifier.controller.config.internal.CertificateConfig;
import org.flowverifier.controller.config.internal.Section;
import org.flowverifier.controller.config.internal.Section.Range;
import org.flowverifier.metrology.units.Dimension;

/**
 * The {@code [records]} section: the names on certificates, and when the box's own calibrations expire.
 *
 * @param due the due date of each part that is calibrated elsewhere, such as the gauge, by its name
 * @param intervalS how long a calibration that the box has stored stays valid
 */
public record RecordsConfig(
        String laboratory,
        String person,
        String customer,
        String country,
        Map<String, LocalDate> due,
        double intervalS,
        CertificateConfig certificate) {
    /** Records without addresses or standards. */
    public RecordsConfig(
            String laboratory,
            String person,
            String customer,
            String country,
            Map<String, LocalDate> due,
            double intervalS) {
        this(laboratory, person, customer, country, due, intervalS, CertificateConfig.NONE);
    }

    static RecordsConfig read(Section section) {
        section.allowing(
                List.of("laboratory", "person", "customer", "country", "due", "calibration_interval"),
                CertificateConfig.KEYS);
        String country = section.text("country").orElse("ZZ").toUpperCase(Locale.ROOT);
        if (!country.matches("[A-Z]{2}")) {
            throw section.error("country", "must be two letters, such as \"DE\".");
        }
        Section dates = section.section("due");
        Function<String, String> name =
                key -> section.text(key).filter(text -> !text.isEmpty()).orElse(CertificateConfig.UNSTATED);
        return new RecordsConfig(
                name.apply("laboratory"),
                name.apply("person"),
                name.apply("customer"),
                country,
                dates.keys().stream()
                        .collect(Collectors.toMap(key -> key, dates::date, (first, second) -> first, TreeMap::new)),
                section.value("calibration_interval", "365 days", new Range(Dimension.TIME, "1 days", "10000 days")),
                CertificateConfig.read(section));
    }
}
