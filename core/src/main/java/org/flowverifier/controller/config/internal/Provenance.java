package org.flowverifier.controller.config.internal;

import java.util.List;
import java.util.Optional;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.config.MfcConfig;
import org.flowverifier.controller.config.RecordsConfig;
import org.jspecify.annotations.Nullable;

/**
 * Who measured, with which box and standards, and which MFCs the box knew. It is read from the config that the journal
 * stores with each result, so a later edit of the config file cannot change it.
 */
public record Provenance(Optional<String> boxId, RecordsConfig records, List<MfcConfig> mfcs) {

    /** For a result whose config is not at hand. */
    public static Provenance of(RecordsConfig records) {
        return new Provenance(Optional.empty(), records, List.of());
    }

    /** For a result whose stored config cannot be read. */
    public static Provenance unknown() {
        return of(Config.provenance("").records());
    }

    public Optional<MfcConfig> mfc(@Nullable String name) {
        return mfcs.stream().filter(mfc -> mfc.name().equals(name)).findFirst();
    }
}
