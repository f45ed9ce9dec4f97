package org.flowverifier.controller.rateofrise;

import java.nio.file.Path;
import java.util.Optional;

/** The record of which gas the vessel holds. Stations that are given the same one share it. */
public final class GasMemory {
    final VesselContents contents;

    public GasMemory(Optional<Path> stateDirectory, boolean simulated) {
        contents = new VesselContents(stateDirectory, simulated);
    }
}
