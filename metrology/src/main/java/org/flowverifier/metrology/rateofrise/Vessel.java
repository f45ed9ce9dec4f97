package org.flowverifier.metrology.rateofrise;

import org.flowverifier.metrology.gas.Gas;
import org.flowverifier.metrology.gas.GasState;
import org.flowverifier.metrology.uncertainty.Estimate;

/** The vessel in which the gas is collected. */
public sealed interface Vessel permits Tube, Chamber {
    Estimate volumeM3();

    Vessel withVolume(Estimate otherM3);

    /** The state is that of the gas at the wall's temperature. */
    Heating heating(Gas gas, GasState state, double flowMolPerS);
}
