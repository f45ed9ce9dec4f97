package org.flowverifier.drivers;

import com.pi4j.Pi4J;
import com.pi4j.context.Context;
import com.pi4j.io.gpio.digital.DigitalInput;
import com.pi4j.io.gpio.digital.DigitalOutput;
import com.pi4j.io.gpio.digital.DigitalState;
import com.pi4j.io.gpio.digital.PullResistance;
import com.pi4j.io.spi.Spi;
import com.pi4j.io.spi.SpiBus;
import com.pi4j.io.spi.SpiChipSelect;
import com.pi4j.io.spi.SpiMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.flowverifier.drivers.internal.GaugeConnector;
import org.flowverifier.drivers.internal.GaugeFactory;
import org.flowverifier.drivers.internal.Reasons;

/** The box's circuit board. It holds the pin assignments, and opens every chip and pin. */
public final class Board implements AutoCloseable {
    private static final int PRESSURE_READY_GPIO = 4;
    private static final int TEMPERATURE_READY_GPIO = 5;
    private static final int LATCH_READ_BACK_GPIO = 6;
    private static final int HEARTBEAT_GPIO = 17;
    private static final int ARM_GPIO = 27;
    private static final int SPI_HZ = 2_000_000;

    // In one Pi4J context, chip selects and GPIO pins share their numbers, so each bus gets its own context.
    private final List<Context> buses = new ArrayList<>();
    private final Context pins;
    private final Valves valves;
    private final Watchdog watchdog;
    private final Gauge gauge;
    private final Optional<PistonDrive> piston;
    private final Thermometers thermometers;

    /** What a piston adds to the box. */
    public record PistonParts(GaugeCalibration differential, PistonDrive.Mechanics mechanics) {}

    /** Opens a board with analog gauges. Only a box with a piston has more than one. */
    public Board(
            Providers providers,
            List<Valve> fitted,
            List<GaugeCalibration> gauges,
            ThermometerChain chain,
            Optional<PistonParts> parts) {
        this(
                providers,
                fitted,
                connector -> parts.isPresent()
                        ? GaugeBank.open(connector, gauges, parts.get().differential)
                        : PressureGauge.open(connector, gauges.get(0)),
                chain,
                parts.map(PistonParts::mechanics));
    }

    /** Opens a board with any make of gauge. The mechanics are present if the box has a piston. */
    public Board(
            Providers providers,
            List<Valve> fitted,
            GaugeFactory gaugeFactory,
            ThermometerChain chain,
            Optional<PistonDrive.Mechanics> mechanics) {
        try {
            pins = Pi4J.newContextBuilder()
                    .noAutoDetect()
                    .add(providers.inputs(), providers.outputs())
                    .build();
            Context bus = bus(providers);
            valves = new Valves(fitted, this::output);
            watchdog = new Watchdog(output(HEARTBEAT_GPIO), output(ARM_GPIO), input(LATCH_READ_BACK_GPIO));

            thermometers = new Thermometers(
                    new Ads1263(
                            "temperature",
                            spi(bus, SpiBus.BUS_0, SpiChipSelect.CS_1, SpiMode.MODE_1),
                            input(TEMPERATURE_READY_GPIO)),
                    chain);
            piston = mechanics.map(fittedMechanics -> new PistonDrive(
                    new Tmc5160(spi(bus(providers), SpiBus.BUS_5, SpiChipSelect.CS_0, SpiMode.MODE_3)),
                    fittedMechanics));
            // The gauge comes last, so that a failure above cannot leave its thread running.
            gauge = gaugeFactory.open(gaugeConnector(bus));
        } catch (RuntimeException | LinkageError failure) {
            throw new HardwareException(
                    "Cannot open the SPI bus and the GPIO pins (" + Reasons.of(failure)
                            + "). Check that dtparam=spi=on "
                            + "is set (and for a piston, SPI5's overlay), that this user is in the groups spi and gpio, and that no other program holds the pins.",
                    failure);
        }
    }

    public Valves valves() {
        return valves;
    }

    public Watchdog watchdog() {
        return watchdog;
    }

    public Gauge gauge() {
        return gauge;
    }

    /** Call it only on a box with a piston. */
    public GaugeBank gaugeBank() {
        return (GaugeBank) gauge;
    }

    public PistonDrive piston() {
        return piston.orElseThrow();
    }

    public Thermometers thermometers() {
        return thermometers;
    }

    @Override
    public void close() {
        try {
            valves.shutAll();
        } finally {
            pins.shutdown();
            buses.forEach(Context::shutdown);
            gauge.close();
        }
    }

    private GaugeConnector gaugeConnector(Context bus) {
        return new GaugeConnector() {
            @Override
            public Spi spi(SpiMode mode) {
                return Board.spi(bus, SpiBus.BUS_0, SpiChipSelect.CS_0, mode);
            }

            @Override
            public DigitalInput dataReady() {
                return input(PRESSURE_READY_GPIO);
            }
        };
    }

    private Context bus(Providers providers) {
        Context bus = Pi4J.newContextBuilder()
                .noAutoDetect()
                .add(providers.spi().get())
                .build();
        buses.add(bus);
        return bus;
    }

    private static Spi spi(Context bus, SpiBus number, SpiChipSelect chipSelect, SpiMode mode) {
        return bus.create(Spi.newConfigBuilder(bus)
                .id(number + "-" + chipSelect)
                .bus(number)
                .chipSelect(chipSelect)
                .mode(mode)
                .baud(SPI_HZ)
                .build());
    }

    private DigitalOutput output(int gpio) {
        return output(pins, gpio);
    }

    private static DigitalOutput output(Context pins, int gpio) {
        return pins.create(DigitalOutput.newConfigBuilder(pins)
                .id("gpio" + gpio)
                .address(gpio)
                .initial(DigitalState.LOW)
                .shutdown(DigitalState.LOW)
                .build());
    }

    /** Every input is active low, so with the pull-up a broken wire reads as inactive. */
    private DigitalInput input(int gpio) {
        return pins.create(DigitalInput.newConfigBuilder(pins)
                .id("gpio" + gpio)
                .address(gpio)
                .pull(PullResistance.PULL_UP)
                .debounce(0L)
                .build());
    }

    /**
     * Drives every output of every rig low, in case the service ended without doing so. It tries each pin, even if one
     * fails.
     */
    public static void makeSafe(Providers providers) {
        Context pins =
                Pi4J.newContextBuilder().noAutoDetect().add(providers.outputs()).build();
        List<String> failures = new ArrayList<>();
        IntStream.concat(
                        Arrays.stream(Valve.values()).mapToInt(valve -> valve.gpio),
                        IntStream.of(HEARTBEAT_GPIO, ARM_GPIO))
                .distinct()
                .forEach(gpio -> {
                    try {
                        output(pins, gpio).low();
                    } catch (RuntimeException | LinkageError failure) {
                        failures.add("GPIO" + gpio);
                    }
                });
        pins.shutdown();
        if (!failures.isEmpty()) {
            throw new HardwareException(
                    "Cannot drive " + String.join(", ", failures)
                            + " low. If the service runs, it holds the pins: use \"flowverifier abort\". If not, press the emergency stop.");
        }
    }
}
