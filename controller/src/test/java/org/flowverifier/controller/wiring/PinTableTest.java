package org.flowverifier.controller.wiring;

import static org.assertj.core.api.Assertions.assertThat;

import com.pi4j.io.gpio.digital.DigitalInput;
import com.pi4j.io.gpio.digital.DigitalOutput;
import com.pi4j.io.gpio.digital.DigitalOutputBase;
import com.pi4j.io.gpio.digital.DigitalOutputConfig;
import com.pi4j.io.gpio.digital.DigitalOutputProviderBase;
import com.pi4j.io.gpio.digital.DigitalState;
import com.pi4j.io.spi.Spi;
import com.pi4j.io.spi.SpiProvider;
import com.pi4j.provider.Provider;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flowverifier.controller.Method;
import org.flowverifier.controller.Rigs;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.methods.internal.SimulatedRig;
import org.flowverifier.drivers.Board;
import org.flowverifier.drivers.Providers;
import org.flowverifier.drivers.Valve;
import org.flowverifier.simulator.board.SimulatedBoard;
import org.junit.jupiter.api.Test;

/** The drawings' pin table against the pins that the drivers really open and move. */
class PinTableTest {
    /** From Raspberry Pi's documentation: each bus's MOSI, MISO, SCLK and chip selects. */
    private static final Map<Integer, List<Integer>> SPI_PINS =
            Map.of(0, List.of(10, 9, 11, 8, 7), 5, List.of(14, 13, 15, 12));

    private static final long MS = 1_000_000;

    private final Map<String, Integer> used = new TreeMap<>();

    @Test
    void theTableIsWhatTheDriversUse() throws IOException {
        Map<String, Integer> table = Files.readAllLines(Path.of("../hw-schematics/pins.csv")).stream()
                .skip(1)
                .filter(line -> !line.matches("(audio|power) .*"))
                .map(line -> line.split(","))
                .collect(Collectors.toMap(cells -> cells[0], cells -> Integer.parseInt(cells[1])));

        Stream.of(Rigs.TUBE, Rigs.PISTON + "outlet_valve = true", Rigs.TANK)
                .map(Rigs::config)
                .forEach(this::trace);

        assertThat(used).isEqualTo(table);
    }

    @Test
    void safeDrivesEveryOutputOfTheTable() throws IOException {
        Set<Integer> driven = new TreeSet<>();
        var outputs = new DigitalOutputProviderBase("spy") {
            @Override
            public DigitalOutput create(DigitalOutputConfig pin) {
                return new DigitalOutputBase(this, pin) {
                    @Override
                    public DigitalOutput state(DigitalState next) {
                        if (next.isLow()) {
                            driven.add(pin.address());
                        }
                        return this;
                    }
                };
            }
        };

        Board.makeSafe(new Providers(null, null, outputs));

        assertThat(driven)
                .containsExactlyInAnyOrderElementsOf(Files.readAllLines(Path.of("../hw-schematics/pins.csv")).stream()
                        .filter(line -> line.matches("(valve |heartbeat|arm).*"))
                        .map(line -> Integer.parseInt(line.split(",")[1]))
                        .collect(Collectors.toSet()));
    }

    private void trace(Config config) {
        // A tank's plant would wait for a sound card.
        SimulatedRig rig =
                SimulatedHardware.builtIn(config.rig().method() == Method.ACOUSTIC ? Rigs.config(Rigs.TUBE) : config);
        var chips = new SimulatedBoard(rig.plant(), rig.valvesByGpio(), SimulatedHardware.sensors(config));
        List<SpiProvider> buses = new ArrayList<>();
        var providers = new Providers(
                () -> {
                    buses.add(chips.spi());
                    return buses.get(buses.size() - 1);
                },
                chips.inputs(),
                chips.outputs());
        try (Board board = Boards.open(config, providers)) {
            List<DigitalOutput> outputs = opened(providers.outputs(), DigitalOutput.class);
            List<DigitalInput> inputs = opened(providers.inputs(), DigitalInput.class);
            buses.forEach(bus -> opened(bus, Spi.class).forEach(this::noteBus));
            for (Valve valve : config.rig().valves()) {
                board.valves().openOnly(Set.of(valve));
                outputs.stream()
                        .filter(DigitalOutput::isHigh)
                        .forEach(pin ->
                                noteNew("valve " + valve.label(), pin.config().address()));
            }
            board.valves().shutAll();

            // Each signal is the next pin to become active.
            Deque<String> coming =
                    new ArrayDeque<>(List.of("heartbeat", "arm", "latch sense", "pressure ready", "temperature ready"));
            Set<Integer> seen = new HashSet<>();
            for (long nowNs = MS; nowNs < 2000 * MS; nowNs += MS) {
                chips.advanceTo(nowNs);
                board.watchdog().feed(nowNs);
                if (nowNs == 1000 * MS) {
                    board.gauge().start(nowNs);
                } else if (nowNs == 1500 * MS) {
                    board.thermometers().start(nowNs);
                }
                Stream.concat(
                                outputs.stream()
                                        .filter(DigitalOutput::isHigh)
                                        .map(pin -> pin.config().address()),
                                inputs.stream()
                                        .filter(DigitalInput::isLow)
                                        .map(pin -> pin.config().address()))
                        .filter(seen::add)
                        .forEach(gpio -> noteNew(coming.remove(), gpio));
            }
            assertThat(outputs.size() + inputs.size())
                    .isEqualTo(config.rig().valves().size() + seen.size());
        }
    }

    /** The emulated chips answer on these selects alone, so the other tests hold the roles. */
    private void noteBus(Spi device) {
        int bus = device.config().bus().getBus();
        int select = device.config().chipSelect().getChipSelect();
        List<String> signals = List.of("mosi", "miso", "sclk");
        signals.forEach(
                signal -> noteNew("spi" + bus + " " + signal, SPI_PINS.get(bus).get(signals.indexOf(signal))));
        noteNew(
                "spi" + bus + " cs" + select + (bus > 0 ? " motor" : select == 0 ? " pressure" : " temperature"),
                SPI_PINS.get(bus).get(3 + select));
    }

    private void noteNew(String signal, int gpio) {
        assertThat(used.computeIfAbsent(signal, unused -> gpio)).as(signal).isEqualTo(gpio);
    }

    private static <T> List<T> opened(Provider<?, ?, ?> provider, Class<T> kind) {
        return provider.context().registry().all().values().stream()
                .filter(kind::isInstance)
                .map(kind::cast)
                .toList();
    }
}
