package org.flowverifier.controller.methods.internal.piston;

import java.util.Map;
import org.flowverifier.controller.config.BellowsTruth;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.config.PistonConfig;
import org.flowverifier.controller.config.SimulatorConfig;
import org.flowverifier.controller.loop.Hardware;
import org.flowverifier.controller.methods.internal.SimulatedRig;
import org.flowverifier.metrology.gas.GasCatalog;
import org.flowverifier.metrology.piston.Piston;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.simulator.MovingPlant;
import org.flowverifier.simulator.Plant;
import org.flowverifier.simulator.board.SimulatedBoard;
import org.flowverifier.simulator.board.SimulatedPiston;
import org.flowverifier.simulator.piston.BellowsPlant;
import org.flowverifier.simulator.piston.BellowsRig;

/** The piston's rig. An outside plant's encoder is absolute, and it has no switches. */
public record SimulatedBellows(Config config, MovingPlant bellows, boolean hasAbsoluteEncoder, Plant plant)
        implements SimulatedRig {
    public SimulatedBellows(Config config, MovingPlant bellows, boolean hasAbsoluteEncoder) {
        this(
                config,
                bellows,
                hasAbsoluteEncoder,
                new SimulatedPiston(
                        bellows,
                        SimulatedRig.gauge(config.piston().differential()),
                        config.piston().mechanics().stepsPerTurn(),
                        hasAbsoluteEncoder));
    }

    public static BellowsPlant builtIn(Config config) {
        SimulatorConfig common = config.simulator();
        BellowsTruth truth = common.bellows();
        PistonConfig rig = config.piston();
        Piston piston = rig.piston();
        var plant = new BellowsPlant(
                new BellowsRig(
                        new BellowsRig.Mechanics(
                                piston.m3PerTurn(),
                                rig.mechanics().countsPerTurn(),
                                truth.deadVolumeM3()
                                        .orElse(piston.deadVolumeM3().value()),
                                piston.travelM3()),
                        piston.oilVolumeM3().value() / piston.oilModulusPa().value(),
                        truth.complianceM3PerPa()
                                .orElse(piston.complianceM3PerPa().value()),
                        truth.backlashTurns(),
                        truth.conductanceM3PerS(),
                        truth.outgassingMolPerS()
                                .or(() -> rig.outgassingMolPerS().map(Estimate::value))
                                .orElse(0.0),
                        truth.kick(),
                        truth.startPa(),
                        common.wallK(),
                        truth.roomSwing(),
                        new BellowsRig.Gauges(
                                1e-6,
                                truth.differentialNoisePa(),
                                truth.driftPaPerS(),
                                rig.differential().responseS()),
                        common.seed()),
                GasCatalog.find("N2"));
        plant.addHole(truth.holeM3PerS());
        if (rig.hasOutletValve()) {
            plant.fitOutletValve();
        }
        return plant;
    }

    @Override
    public Map<Integer, String> valvesByGpio() {
        return SimulatedBoard.PISTON_VALVES;
    }

    @Override
    public void connect(Hardware.Setup setup) {
        if (bellows instanceof BellowsPlant builtIn) {
            builtIn.connect(setup.gas(), SimulatedRig.configuredMolPerS(config, setup.gas()), setup.oilPa());
        }
    }
}
