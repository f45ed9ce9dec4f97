package org.flowverifier.metrology.rateofrise;

import org.flowverifier.metrology.gas.Gas;
import org.flowverifier.metrology.gas.GasState;
import org.flowverifier.metrology.units.Constants;

/**
 * A sonic nozzle upstream of the vessel. While it is choked, the pressure in the upstream line is constant, so that
 * line's volume does not matter.
 *
 * @param criticalRatio the highest ratio of the vessel's pressure to the line's at which the nozzle is choked
 */
public record Nozzle(double throatM, double criticalRatio) {
    /**
     * The vessel's pressure at which this flow unchokes. A real throat needs slightly more upstream pressure, so this
     * estimate is on the low side.
     */
    public double unchokingPa(Gas gas, double temperatureK, double flowMolPerS) {
        GasState state = gas.at(0, temperatureK);
        double gamma = state.cpJPerMolK() / state.cvJPerMolK();
        double flowFunction = Math.sqrt(gamma * Math.pow(2 / (gamma + 1), (gamma + 1) / (gamma - 1)));
        return criticalRatio
                * flowMolPerS
                * Math.sqrt(gas.molarMassKgPerMol() * Constants.GAS_CONSTANT_J_PER_MOL_K * temperatureK)
                / (flowFunction * Math.PI / 4 * throatM * throatM);
    }
}
