package org.flowverifier.metrology.rateofrise;

import org.flowverifier.metrology.gas.Gas;
import org.flowverifier.metrology.units.Constants;

/**
 * A gauge that is warmer than the vessel reads high at low pressure, up to the root of the temperatures' ratio. This is
 * Takaishi and Sensui's correlation (1963), which is in torr, millimetres and ångström.
 *
 * @param tubeM the bore of the tube between the two
 */
public record HeatedGauge(double temperatureK, double tubeM) {
    /** The vessel's pressure over the reading. */
    double ratio(Gas gas, double readingPa, double wallK) {
        double moleculeKg = gas.molarMassKgPerMol() / 6.02214076e23;
        double angstroms = 1e10
                * Math.sqrt(5.0
                        / 16
                        * Math.sqrt(moleculeKg * 1.380649e-23 * wallK / Math.PI)
                        / gas.viscosityPaS(gas.at(0, wallK)));
        double x = Math.abs(readingPa) * 760 / Constants.ATMOSPHERE_PA * 1e3 * tubeM / ((temperatureK + wallK) / 2);
        double crowding = 1.4e4 * Math.exp(1.17 * angstroms) * x * x
                + 5.6 * Math.exp(1.40 * angstroms) * x
                + Math.max(0, 110 / angstroms - 14) * Math.sqrt(x);
        return 1 + (Math.sqrt(wallK / temperatureK) - 1) / (1 + crowding);
    }
}
