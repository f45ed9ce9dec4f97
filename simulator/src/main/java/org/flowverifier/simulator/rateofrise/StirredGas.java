package org.flowverifier.simulator.rateofrise;

import org.flowverifier.metrology.gas.Gas;
import org.flowverifier.metrology.gas.GasState;

/** The gas in a chamber. It conducts as a sphere does, and more while the inlet's jet stirs it; the stirring outlasts the jet. */
final class StirredGas implements GasHeating {
    private static final double STIRRING_S = 0.1;
    private static final double CALMING_S = 1.5;
    /** The jet's Reynolds number, on the chamber's radius, that doubles the conduction. */
    private static final double DOUBLING_REYNOLDS = 13;

    private static final double CONVECTION_PA = 5000;

    private final double convection;
    private double stirring;
    private double meanK;

    /** The heat transfer grows with this power of the pressure. */
    StirredGas(double convection) {
        this.convection = convection;
    }

    @Override
    public double meanK() {
        return meanK;
    }

    @Override
    public void step(
            Gas gas, GasState state, TubePlant.Vessel vessel, double workJ, double inflowMol, double durationS) {
        double radiusM = Math.cbrt(vessel.volumeM3() * 3 / (4 * Math.PI));
        double jet = inflowMol
                / durationS
                * gas.molarMassKgPerMol()
                / (radiusM * gas.viscosityPaS(state))
                / DOUBLING_REYNOLDS;
        stirring += (jet - stirring) * durationS / (durationS + (jet > stirring ? STIRRING_S : CALMING_S));
        double wallWPerK = 20
                * Math.PI
                * radiusM
                * gas.conductivityWPerMK(state)
                * (1.35 + stirring)
                * Math.pow(Math.max(0, state.pressurePa()) / CONVECTION_PA, convection);
        double capacityJPerK = state.densityMolPerM3() * vessel.volumeM3() * state.cvJPerMolK();
        meanK = (capacityJPerK * meanK + workJ)
                / (capacityJPerK + wallWPerK * durationS + inflowMol * state.cpJPerMolK());
    }
}
