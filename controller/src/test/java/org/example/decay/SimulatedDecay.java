package org.example.decay;

import java.util.Map;
import java.util.Set;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.loop.Hardware;
import org.flowverifier.controller.methods.internal.SimulatedRig;
import org.flowverifier.metrology.units.Constants;
import org.flowverifier.simulator.Plant;

/** The tank, built in or outside, and its valve. */
record SimulatedDecay(Config config, Plant plant) implements SimulatedRig {
    static final class IdealTank implements Plant {
        private static final double WALL_K = 298.15;

        private final double volumeM3;
        private double pressurePa;
        private volatile double flowMolPerS;

        IdealTank(DecayConfig rig) {
            volumeM3 = rig.volumeM3().value();
            pressurePa = rig.simulatedStartPa();
        }

        @Override
        public Reading step(double durationS, Set<String> open) {
            if (open.contains("outlet")) {
                pressurePa -= flowMolPerS * durationS * Constants.GAS_CONSTANT_J_PER_MOL_K * WALL_K / volumeM3;
            }
            return new Reading(pressurePa, WALL_K);
        }
    }

    @Override
    public Map<Integer, String> valvesByGpio() {
        return Map.of(16, "outlet");
    }

    @Override
    public void connect(Hardware.Setup setup) {
        if (plant instanceof IdealTank tank) {
            tank.flowMolPerS = SimulatedRig.trueMolPerS(config, setup, 100 * Constants.MOL_PER_S_PER_SCCM);
        }
    }
}
