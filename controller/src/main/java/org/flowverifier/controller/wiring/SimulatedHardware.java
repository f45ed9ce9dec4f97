package org.flowverifier.controller.wiring;

import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flowverifier.controller.chain.internal.SimulatedElectronics;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.gauges.internal.GaugeMake;
import org.flowverifier.controller.host.LoopPriority;
import org.flowverifier.controller.loop.Hardware;
import org.flowverifier.controller.methods.internal.MeasurementMethod;
import org.flowverifier.controller.methods.internal.SimulatedRig;
import org.flowverifier.drivers.Board;
import org.flowverifier.drivers.Providers;
import org.flowverifier.drivers.ThermometerChain;
import org.flowverifier.drivers.audio.AudioDevice;
import org.flowverifier.drivers.serial.SerialLine;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.units.Quantity;
import org.flowverifier.realtime.Clock;
import org.flowverifier.simulator.InjectedFault;
import org.flowverifier.simulator.PlantException;
import org.flowverifier.simulator.board.Sensors;
import org.flowverifier.simulator.board.SimulatedBoard;
import org.flowverifier.simulator.board.internal.FrontEnd;
import org.flowverifier.simulator.link.LinkedPlant;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The real drivers on emulated chips, around the built-in plant or an outside one. */
public final class SimulatedHardware implements Hardware {
    private static final Logger LOG = LoggerFactory.getLogger(SimulatedHardware.class);
    private static final Duration PLANT_TIMEOUT = Duration.ofSeconds(30);

    private final SimulatedRig rig;
    private final SimulatedBoard emulators;
    private final Board board;
    private final Clock clock;
    private final LoopPriority priority;
    private final SimulatedMfcs mfcs;
    private final boolean idealElectronics;

    SimulatedHardware(Config config, Supplier<SimulatedRig> simulated, double speed) {
        this(
                config,
                simulated,
                Double.isFinite(speed),
                UnaryOperator.identity(),
                chips -> new SimulatedClock(chips, speed));
    }

    private SimulatedHardware(
            Config config,
            Supplier<SimulatedRig> simulated,
            boolean paced,
            UnaryOperator<Providers> wrap,
            Function<SimulatedBoard, Clock> time) {
        GaugeMake gauge = GaugeMake.of(config);
        // A misspelt fault is refused before an outside plant is started.
        Optional<Consumer<SimulatedBoard>> injection = config.simulator()
                .fault()
                .map(label -> injection(label, gauge, config.simulator().faultS()));
        mfcs = new SimulatedMfcs(config);
        rig = simulated.get();
        rig.follow(mfcs::meanMolPerS);
        emulators = new SimulatedBoard(rig.plant(), rig.valvesByGpio(), sensors(config));
        emulators.frontEnd().setErrors(SimulatedChain.errors(config));
        idealElectronics = SimulatedElectronics.areIdeal(config);
        injection.ifPresent(inject -> inject.accept(emulators));
        board = Boards.open(
                config,
                wrap.apply(new Providers(emulators::spi, emulators.inputs(), emulators.outputs())),
                gauge.emulated(config, emulators));
        clock = time.apply(emulators);
        priority = paced ? config.service().priority(true) : LoopPriority.none();
    }

    /** The built-in plant at the config's speed, for the service. */
    public static Hardware paced(Config config) {
        return new SimulatedHardware(
                config, () -> builtIn(config), config.simulator().speed());
    }

    /** The built-in plant, as fast as the processor allows. */
    public static Hardware unpaced(Config config) {
        return new SimulatedHardware(config, () -> builtIn(config), Double.POSITIVE_INFINITY);
    }

    /** The same, for metering the loop. The caller may wrap the providers. */
    public static Hardware unpaced(Config config, UnaryOperator<Providers> wrap) {
        return new SimulatedHardware(
                config,
                () -> builtIn(config),
                false,
                wrap,
                chips -> new SimulatedClock(chips, Double.POSITIVE_INFINITY));
    }

    /**
     * The built-in tube or chamber in real time, for timing the loop. The caller may wrap the providers, and runs each step of
     * the plant itself so that it can account for that work.
     */
    public static Hardware onHostTime(Config config, UnaryOperator<Providers> wrap, Consumer<Runnable> emulation) {
        return new SimulatedHardware(
                config,
                () -> new RestingRig(builtIn(config)),
                true,
                wrap,
                chips -> new HostTimeClock(chips, emulation));
    }

    /** An outside plant, as fast as it answers. */
    public static Hardware linked(Config config, String command) {
        return new SimulatedHardware(
                config,
                () -> MeasurementMethod.of(config).linkedRig(config, new LinkedPlant(command, PLANT_TIMEOUT)),
                Double.POSITIVE_INFINITY);
    }

    @Override
    public Board board() {
        return board;
    }

    @Override
    public Clock clock() {
        return clock;
    }

    @Override
    public LoopPriority loopPriority() {
        return priority;
    }

    @Override
    public boolean hasSimulatedTime() {
        return clock instanceof SimulatedClock;
    }

    @Override
    public boolean isSimulated() {
        return true;
    }

    @Override
    public void expect(Setup setup) {
        mfcs.flowMolPerS().ifPresentOrElse(molPerS -> rig.connect(setup, molPerS), () -> rig.connect(setup));
    }

    @Override
    public boolean hasIdealElectronics() {
        return idealElectronics;
    }

    @Override
    public void expectReference(Optional<Quantity> reference, int range) {
        FrontEnd frontEnd = emulators.frontEnd();
        reference.ifPresentOrElse(
                connected -> SimulatedChain.connect(frontEnd, connected, range), frontEnd::disconnect);
    }

    @Override
    public SerialLine serialLine(SerialMfc mfc) {
        return mfcs.serialLine(mfc, emulators::nanoTime);
    }

    @Override
    public boolean hasAbsoluteEncoder() {
        return rig.hasAbsoluteEncoder();
    }

    @Override
    public AudioDevice audio() {
        return rig.audio();
    }

    @Override
    public void close() {
        if (clock instanceof SimulatedClock simulated) {
            simulated.close();
        }
        try (emulators) {
            board.close();
        } catch (PlantException failure) {
            LOG.debug("The plant left before its last step", failure);
        }
    }

    SimulatedBoard emulators() {
        return emulators;
    }

    static SimulatedRig builtIn(Config config) {
        return MeasurementMethod.of(config).simulatedRig(config);
    }

    /** The simulated sensors behave exactly as their calibrations in the config say. */
    static Sensors sensors(Config config) {

        ThermometerChain chain = config.thermometer().chain();
        return new Sensors(
                config.gauges().stream().map(SimulatedRig::gauge).toList(),
                chain.referenceOhm(),
                chain.sensors().stream()
                        .map(sensor -> new Sensors.Platinum(sensor.iceOhm(), sensor.a(), sensor.b(), sensor.c()))
                        .toList());
    }

    private static Consumer<SimulatedBoard> injection(String label, GaugeMake gauge, double atS) {
        if (gauge.simulatedFaults().contains(label)) {
            return board -> board.setGaugeFault(label, true, atS);
        }
        for (InjectedFault fault : InjectedFault.values()) {
            if (fault.label().equals(label)) {
                return board -> board.inject(fault, atS);
            }
        }
        throw new InputException("simulator.fault: " + Words.quote(label) + " is not one of "
                + Stream.concat(
                                Stream.of(InjectedFault.values()).map(InjectedFault::label),
                                gauge.simulatedFaults().stream())
                        .collect(Collectors.joining(", "))
                + ".");
    }
}
