package org.flowverifier.metrology.rateofrise;

import org.flowverifier.metrology.gas.Gas;
import org.flowverifier.metrology.units.Constants;

/**
 * Thermal transpiration: a gauge that is warmer than the vessel reads high at low pressure, by up to the square root of
 * the temperature ratio. The correction is Takaishi and Sensui's correlation (1963), whose constants are for torr,
 * millimetres and ångström.
 *
 * @param tubeM the inner diameter of the tube between the gauge and the vessel
 */
public record HeatedGauge(double temperatureK, double tubeM) {
    /** The ratio of the vessel's pressure to the gauge's reading. */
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
