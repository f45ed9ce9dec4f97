package org.flowverifier.controller.methods.internal.acoustic;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.config.SimulatorConfig;
import org.flowverifier.controller.config.TankTruth;
import org.flowverifier.controller.config.internal.GradientTruth;
import org.flowverifier.controller.loop.Hardware;
import org.flowverifier.controller.methods.internal.SimulatedRig;
import org.flowverifier.drivers.audio.AudioDevice;
import org.flowverifier.metrology.acoustic.Mode;
import org.flowverifier.metrology.acoustic.Tank;
import org.flowverifier.metrology.gas.GasCatalog;
import org.flowverifier.realtime.feedback.FeedbackLoop;
import org.flowverifier.simulator.InjectedFault;
import org.flowverifier.simulator.Plant;
import org.flowverifier.simulator.SoundPlant;
import org.flowverifier.simulator.acoustic.SimulatedSoundCard;
import org.flowverifier.simulator.acoustic.TankPlant;
import org.flowverifier.simulator.acoustic.TankRig;
import org.flowverifier.simulator.acoustic.internal.AxialGradients;
import org.flowverifier.simulator.board.SimulatedBoard;

/** The acoustic rig, with its sound card. */
public final class SimulatedTank implements SimulatedRig, AudioDevice {
    /** Louder modes that the search must reject. Their wavenumbers are given as a share of each wanted mode's. */
    private static final double NEIGHBOUR_SHARE = 0.955;

    private final Config config;
    private final SoundPlant tank;
    private final SimulatedSoundCard card;

    public SimulatedTank(Config config, SoundPlant tank) {
        this.config = config;
        this.tank = tank;
        double rateHz = config.acoustic().sampleRateHz();
        card = new SimulatedSoundCard(
                tank, rateHz * (1 + config.simulator().tank().audioClockError()), FeedbackLoop.blockSamples(rateHz));
    }

    public static TankPlant builtIn(Config config) {
        List<TankRig.Mode> modes = new ArrayList<>();
        for (Mode mode : config.acoustic().modes()) {
            double wavenumberPerM = mode.wavenumberPerM().value();
            // Arbitrary gains and phases, different for each mode.
            modes.add(new TankRig.Mode(
                    mode.index(),
                    wavenumberPerM,
                    1.1 + 0.4 * Math.sin(mode.index()),
                    1.7 * mode.index(),
                    mode.portShift(),
                    mode.shell()));
            modes.add(new TankRig.Mode(0, NEIGHBOUR_SHARE * wavenumberPerM, 2.5, mode.index(), 0, List.of()));
        }
        return builtIn(config, modes);
    }

    public static TankPlant builtIn(Config config, List<TankRig.Mode> modes) {
        SimulatorConfig common = config.simulator();
        TankTruth truth = common.tank();
        Tank shape = config.acoustic().tank();
        boolean goesDeaf = common.fault().equals(Optional.of(InjectedFault.DEAD_MICROPHONE.label()));
        var sound = new TankRig.Sound(
                truth.latencyS(),
                truth.transducerDelayS(),
                truth.humHz(),
                truth.hum(),
                truth.dropoutPeriodS(),
                goesDeaf ? common.faultS() : Double.POSITIVE_INFINITY);
        var rig = new TankRig(
                shape.volumeM3().value(),
                shape.radiusM(),
                shape.lengthM(),
                shape.shellHz(),
                modes,
                truth.startPa(),
                common.wallK(),
                truth.gasOffsetK(),
                common.leakMolPerS().orElse(0.0),
                truth.regulated(),
                truth.plumeK(),
                config.gauge().responseS(),
                common.pressureNoisePa().orElse(5.0),
                sound,
                common.seed());
        GradientTruth gradients = truth.gradients();
        return new TankPlant(
                rig,
                GasCatalog.find("N2"),
                0,
                new AxialGradients(
                        gradients.plumeShare(), gradients.plumeWidthM(), gradients.endShare(), gradients.collapseS()));
    }

    @Override
    public Plant plant() {
        return card;
    }

    @Override
    public Map<Integer, String> valvesByGpio() {
        return SimulatedBoard.TANK_VALVES;
    }

    @Override
    public void connect(Hardware.Setup setup) {
        connect(
                setup,
                SimulatedRig.trueMolPerS(config, setup, 3e-3 / setup.gas().molarMassKgPerMol()));
    }

    @Override
    public void connect(Hardware.Setup setup, double trueMolPerS) {
        if (tank instanceof TankPlant builtIn) {
            builtIn.connect(setup.gas(), trueMolPerS);
        }
    }

    @Override
    public AudioDevice audio() {
        return this;
    }

    @Override
    public void open() {}

    @Override
    public long exchange(double[] speaker, double[] microphone, double[] loopback) {
        return card.exchange(speaker, microphone, loopback);
    }

    @Override
    public void close() {
        card.unplug();
    }
}
