package org.flowverifier.controller.wiring;

import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.loop.Hardware;
import org.flowverifier.controller.methods.internal.SimulatedRig;
import org.flowverifier.controller.methods.internal.acoustic.SimulatedTank;
import org.flowverifier.controller.methods.internal.piston.SimulatedBellows;
import org.flowverifier.controller.methods.internal.rateofrise.SimulatedTubes;
import org.flowverifier.simulator.MovingPlant;
import org.flowverifier.simulator.Plant;
import org.flowverifier.simulator.SoundPlant;
import org.flowverifier.simulator.acoustic.TankPlant;
import org.flowverifier.simulator.board.SimulatedBoard;
import org.flowverifier.simulator.piston.BellowsPlant;
import org.flowverifier.simulator.rateofrise.TubePlant;

/** Opens the simulator's wiring to the fault campaign, which puts a witness between the board and the plant. */
public final class BuiltInRigs {
    /** The controller's side, and the emulators behind it. */
    public record Wired(Hardware hardware, SimulatedBoard board) {}

    private BuiltInRigs() {}

    public static TubePlant tubes(Config config) {
        return SimulatedTubes.builtIn(config);
    }

    public static BellowsPlant bellows(Config config) {
        return SimulatedBellows.builtIn(config);
    }

    public static TankPlant tank(Config config) {
        return SimulatedTank.builtIn(config);
    }

    public static Wired aroundTubes(Config config, Plant plant) {
        return wire(config, new SimulatedTubes(config, plant));
    }

    public static Wired aroundBellows(Config config, MovingPlant plant) {
        return wire(config, new SimulatedBellows(config, plant, false));
    }

    public static Wired aroundTank(Config config, SoundPlant plant) {
        return wire(config, new SimulatedTank(config, plant));
    }

    private static Wired wire(Config config, SimulatedRig rig) {
        var hardware = new SimulatedHardware(config, () -> rig, Double.POSITIVE_INFINITY);
        return new Wired(hardware, hardware.emulators());
    }
}
