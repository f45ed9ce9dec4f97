package org.flowverifier.simulator.rateofrise;

import org.flowverifier.metrology.gas.Gas;
import org.flowverifier.metrology.gas.GasState;

/** A model of how much warmer the gas in a vessel is than the vessel's wall. */
interface GasHeating {
    double meanK();

    /**
     * One step, after which the vessel holds this gas. The work is the heat of compression at constant temperature.
     */
    void step(Gas gas, GasState state, TubePlant.Vessel vessel, double workJ, double inflowMol, double durationS);

    /** The model for a tube, in which heat is conducted radially to the wall. */
    static GasHeating ofTube() {
        var profile = new RadialProfile();
        return new GasHeating() {
            @Override
            public double meanK() {
                return profile.meanK();
            }

            @Override
            public void step(
                    Gas gas,
                    GasState state,
                    TubePlant.Vessel vessel,
                    double workJ,
                    double inflowMol,
                    double durationS) {
                double amountMol = state.densityMolPerM3() * vessel.volumeM3();
                profile.step(
                        workJ,
                        amountMol * state.cpJPerMolK(),
                        amountMol * state.cvJPerMolK(),
                        inflowMol * state.cpJPerMolK(),
                        gas.conductivityWPerMK(state) * vessel.lengthM() * durationS);
            }
        };
    }
}
