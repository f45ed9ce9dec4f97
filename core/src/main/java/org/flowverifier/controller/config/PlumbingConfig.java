package org.flowverifier.controller.config;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.flowverifier.metrology.gas.Gas;
import org.flowverifier.metrology.rateofrise.Nozzle;
import org.flowverifier.metrology.uncertainty.Estimate;

/**
 * What is joined to a rate-of-rise vessel.
 *
 * @param isolated whether a regulator or the nozzle keeps each MFC's line out of the volume
 * @param strayM3 by the MFC's name
 * @param ultimatePa the lowest pressure that the pump is sure to reach
 */
public record PlumbingConfig(
        Optional<Nozzle> nozzle,
        boolean isolated,
        Map<String, Estimate> strayM3,
        Optional<Estimate> referenceM3,
        Gas purgeGas,
        int purgeCycles,
        double ultimatePa) {
    /** The formulas of the gases that may purge. */
    public static final List<String> INERT = List.of("N2", "Ar", "He", "Ne", "Kr", "Xe");

    public static boolean isInert(Gas gas) {
        return INERT.contains(gas.formula());
    }
}
