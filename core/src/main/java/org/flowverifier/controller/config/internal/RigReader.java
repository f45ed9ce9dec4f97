package org.flowverifier.controller.config.internal;

import java.nio.file.Path;
import java.util.List;
import org.flowverifier.controller.internal.Extension;
import org.flowverifier.metrology.gas.Gas;

/** The part of a measurement method that reads its sections of the config. */
public interface RigReader extends Extension {
    /**
     * The whole config file, for the method to take its sections from.
     *
     * @param folder where relative paths start
     * @param ownGases the gases that the config defines
     */
    record Source(Section root, Path folder, List<Gas> ownGases) {}

    /** The section whose presence makes a config this method's. */
    default String section() {
        return name().replace('-', '_');
    }

    /** Further top-level sections that belong to this method. */
    default List<String> otherSections() {
        return List.of();
    }

    /** Further keys of {@code [simulator]}, which {@link #readRig} may read for the method's simulated rig. */
    default List<String> simulatorKeys() {
        return List.of();
    }

    /** Reads {@link #section}. It must refuse unknown keys, with {@link Section#allowing}. */
    RigSettings readRig(Section section, Source source);
}
