package org.flowverifier.controller.config.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.flowverifier.controller.internal.Extension;

/** The part of a plant connector that reads its section of the config. */
public interface ConnectorReader extends Extension {
    /** The settings of a connector that has no config keys. */
    record NoSettings() {}

    /** The connector's own top-level section. Empty if its settings are elsewhere in the config. */
    default Optional<String> section() {
        return Optional.of(name().replace('-', '_'));
    }

    /** The keys of that section. Any other is refused. Document each in docs/config.md. */
    default List<String> keys() {
        return List.of();
    }

    /**
     * Reads the section, if the config has it, into a record. The connector gets that back from {@code Config.connector}.
     *
     * @param folder where relative paths start
     */
    default Record readSettings(Section section, Path folder) {
        return new NoSettings();
    }
}
