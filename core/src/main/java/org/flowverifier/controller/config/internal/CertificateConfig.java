package org.flowverifier.controller.config.internal;

import java.util.List;
import java.util.Optional;

/**
 * The keys of {@code [records]} that give a certificate its addresses and its traceability.
 *
 * @param address the laboratory's
 * @param location where the box stands
 * @param ambient the room's conditions in the laboratory's own words, since the box cannot measure them
 */
public record CertificateConfig(
        Optional<String> address,
        Optional<String> customerAddress,
        Optional<String> location,
        Optional<String> boxSerial,
        Optional<String> ambient,
        List<ReferenceStandard> standards) {

    /** The name of a laboratory, a person or a customer that the config leaves out. */
    public static final String UNSTATED = "Not stated";

    public static final List<String> KEYS =
            List.of("address", "customer_address", "location", "box_serial", "ambient", "standard");

    public static final CertificateConfig NONE = new CertificateConfig(
            Optional.empty(), Optional.empty(), Optional.empty(), Optional.empty(), Optional.empty(), List.of());

    public static CertificateConfig read(Section section) {
        return new CertificateConfig(
                text(section, "address"),
                text(section, "customer_address"),
                text(section, "location"),
                text(section, "box_serial"),
                text(section, "ambient"),
                section.sections("standard").stream()
                        .map(ReferenceStandard::read)
                        .toList());
    }

    /** An empty text counts as left out. */
    static Optional<String> text(Section section, String key) {
        return section.text(key).filter(text -> !text.isEmpty());
    }
}
