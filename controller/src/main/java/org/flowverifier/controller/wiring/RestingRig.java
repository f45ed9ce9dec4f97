package org.flowverifier.controller.wiring;

import java.util.Map;
import java.util.Set;
import org.flowverifier.controller.loop.Hardware;
import org.flowverifier.controller.methods.internal.SimulatedRig;
import org.flowverifier.simulator.Plant;
import org.jspecify.annotations.Nullable;

/**
 * A rig whose gas is not simulated while every valve is shut. Its gauges then repeat their last reading. This keeps the
 * plant's garbage out of the idle load that a benchmark measures.
 */
final class RestingRig implements SimulatedRig, Plant {
    /** Slow valves have shut by then, and the gauge has settled. */
    private static final double SETTLING_S = 2;

    private final SimulatedRig rig;
    private final Plant plant;
    private @Nullable Reading last;
    private double shutS;

    /** The rig must be a tube or a chamber. */
    RestingRig(SimulatedRig rig) {
        this.rig = rig;
        plant = rig.plant();
    }

    @Override
    public Reading step(double durationS, Set<String> open) {
        shutS = open.isEmpty() ? shutS + durationS : 0;
        if (last == null || shutS < SETTLING_S) {
            last = plant.step(durationS, open);
        }
        return last;
    }

    @Override
    public Plant plant() {
        return this;
    }

    @Override
    public Map<Integer, String> valvesByGpio() {
        return rig.valvesByGpio();
    }

    @Override
    public void connect(Hardware.Setup setup) {
        rig.connect(setup);
    }
}
