package org.flowverifier.controller.rateofrise;

import java.nio.file.Path;
import java.util.Optional;

/**
 * The record of which gas the vessel holds.
 *
 * @deprecated A station keeps this record itself. Use {@link VesselStation#VesselStation(Optional, boolean)}.
 */
@Deprecated
public final class GasMemory {
    final VesselContents contents;

    public GasMemory(Optional<Path> stateDirectory, boolean simulated) {
        this(new VesselContents(stateDirectory, simulated));
    }

    GasMemory(VesselContents contents) {
        this.contents = contents;
    }
}
