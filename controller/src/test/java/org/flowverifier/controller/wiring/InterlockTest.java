package org.flowverifier.controller.wiring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.flowverifier.controller.Rigs;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.loop.Acquisition;
import org.flowverifier.controller.loop.Fault;
import org.flowverifier.controller.loop.FaultException;
import org.flowverifier.controller.loop.Instrument;
import org.flowverifier.controller.loop.Run;
import org.flowverifier.controller.loop.Sample;
import org.flowverifier.controller.methods.internal.rateofrise.SimulatedTubes;
import org.flowverifier.drivers.Valve;
import org.flowverifier.metrology.gas.GasCatalog;
import org.flowverifier.simulator.Plant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InterlockTest {
    /** At 100 sccm the fill is under way at 10 s, and over by 19 s. A pump has 10 s to show that it works. A fault at 0 s also waits 0.5 s for the latch to arm. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "spi-error           | 10 | hardware     | SPI transfers fail | 0.1",
                "spi-error           |  0 | hardware     | SPI transfers fail | 0.1",
                "corrupt-frames      | 10 | hardware     | CRC                | 0.1",
                "chip-reset          | 10 | hardware     | was reset          | 0.1",
                "stalled-converter   | 10 | stale-data   | pressure converter | 0.2",
                "broken-ready-wire   | 10 | stale-data   | pressure converter | 0.2",
                "open-thermometer    | 10 | hardware     | open circuit       | 0.7",
                "shorted-thermometer | 10 | hardware     | Thermometer 1      | 0.5",
                "gauge-over-range    | 10 | over-range   | full scale         | 0.1",
                "gauge-under-range   | 10 | under-range  | below zero         | 0.1",
                "frozen-gauge        | 10 | no-rise      | gauge              | 2.2",
                "emergency-stop      | 10 | valve-power  | emergency stop     | 0.1",
                "emergency-stop      |  0 | valve-power  | emergency stop     | 0.6",
                "inlet-stuck-shut    |  0 | no-rise      | inlet valve        | 9.1",
                "dead-pump           |  0 | pump-failure | pump               | 11",
                "dead-pump           | 10 | pump-failure | pump               | 19",
                "gauge-over-range    |  0 | pump-failure | gauge              | 181"
            })
    void aFaultEndsInTheSafeStateWithItsCause(String fault, int atS, String code, String says, double withinS) {
        var bench = new Bench(
                "N2",
                "100 sccm",
                100,
                Rigs.BARE_TUBE,
                "base_pressure = '200 Pa'\ngauge_position = '1.55 m'\n[simulator]\nfault = '" + fault
                        + "'\nfault_time = '" + atS + " s'");
        assertSafeAndInvalid(bench, code);
        assertThat(bench.result.fault().message()).contains(says, "Inspect");
        assertThat(bench.timeS).isLessThan(atS + withinS);
    }

    @Test
    void anInletThatWillNotShutIsAFaultAtAnyFlow() {
        var bench = new Bench(
                "N2",
                "2000 sccm",
                2000,
                Rigs.BARE_TUBE.replace("120", "20"),
                "[simulator]\nfault = 'inlet-stuck-open'\nfault_time = '0 s'");
        assertThat(bench.result.fault().code()).isEqualTo("pump-failure");
        bench = new Bench("N2", "5 sccm", 5, Rigs.BARE_TUBE, "[simulator]\nfault = 'inlet-stuck-open'");
        assertThat(bench.result.fault().code()).isEqualTo("gross-leak");
        bench = new Bench(
                "N2",
                "8000 sccm",
                8000,
                Rigs.BARE_TUBE.replace("120", "20"),
                "[simulator]\nfault = 'inlet-stuck-open'\nfault_time = '8 s'");
        assertThat(bench.result.fault().code()).isEqualTo("over-pressure");
        assertThat(bench.open).containsExactly("inlet");
    }

    @Test
    void noGasAndNoNominalEndsAtTheProbesDeadline() {
        assertSafeAndInvalid(new Bench("N2", null, 0, Rigs.BARE_TUBE, "[simulator]\nleak = '0 sccm'"), "no-rise");
    }

    @Test
    void aVesselThatStartsAboveItsLimitIsPumpedOut() {
        assertThat(new Bench("N2", "20 sccm", 20, Rigs.BARE_TUBE.replace("120", "5")).result.verdict())
                .isEqualTo("pass");
    }

    @Test
    void aGasThatWouldCondenseIsRefusedBeforeAnyValveMoves() {
        var bench = new Bench("H2O", "10 sccm", 10, Rigs.BARE_TUBE, "base_pressure = '2 kPa'");
        assertSafeAndInvalid(bench, "refused");
        assertThat(bench.timeS).isLessThan(0.6);
    }

    @Test
    void aBugInTheLoopShutsTheValves() {
        assertThat(runScripted(
                                sample -> {
                                    throw new StackOverflowError();
                                },
                                sample -> {},
                                Set.of(Valve.INLET))
                        .code())
                .isEqualTo("internal");
    }

    @Test
    void aConsumerThatThrowsShutsTheValves() {
        assertThat(runScripted(
                        sample -> {},
                        sample -> {
                            throw new FaultException("storage", "full");
                        },
                        Set.of(Valve.INLET)))
                .isEqualTo(new Fault("storage", "full"));
    }

    @Test
    void aSequenceThatNeverShutsTheInletTripsOverPressure() {
        assertThat(runScripted(sample -> {}, sample -> {}, Set.of(Valve.INLET)).code())
                .isEqualTo("over-pressure");
    }

    @Test
    void theInletNeverOpensTogetherWithThePurge() {
        assertThat(runScripted(sample -> {}, sample -> {}, Set.of(Valve.INLET, Valve.PURGE))
                        .message())
                .contains("purge");
    }

    @Test
    void aFaultIsNotShownBesideTheValvesThatItShut() {
        Config config = Rigs.config(Rigs.BARE_TUBE);
        Plant tubes = Bench.tubes(config, GasCatalog.find("N2"), 0);
        try (var acquisition = new Acquisition(
                new SimulatedHardware(config, () -> new SimulatedTubes(config, tubes), 1),
                new Instrument() {},
                120e3)) {
            acquisition.submit(Bench.holding(Set.of(Valve.VACUUM), sample -> {}, sample -> {}));
            acquisition.start();
            await().until(() -> acquisition.live().openValves().contains("vacuum"));
            acquisition.trip(new FaultException("storage", "full"));
            assertThat(acquisition.live().openValves()).isEmpty();
        }
    }

    private static Fault runScripted(Consumer<Sample> step, Consumer<Sample> consumer, Set<Valve> valves) {
        Config config = Rigs.config(Rigs.BARE_TUBE);
        Plant tubes = Bench.tubes(config, GasCatalog.find("N2"), 2000);
        List<Set<String>> seen = Collections.synchronizedList(new ArrayList<>());
        Run run = Bench.holding(valves, step, consumer);
        Plant watched = (durationS, open) -> {
            seen.add(open);
            return tubes.step(durationS, open);
        };
        Fault fault;
        try (var acquisition = new Acquisition(
                new SimulatedHardware(config, () -> new SimulatedTubes(config, watched), 10),
                new Instrument() {},
                120e3)) {
            acquisition.submit(run);
            acquisition.start();
            fault = acquisition.awaitEnd(run).fault().orElseThrow();
            assertThat(acquisition.fault()).contains(fault);
            // Shut by the loop at once: not by the latch 1.6 s later, nor by the closing of the board.
            int steps = seen.size();
            await().until(() -> seen.size() > steps + 1);
            assertThat(seen.get(steps + 1)).isEmpty();
            assertThat(List.copyOf(seen)).noneMatch(open -> open.contains("purge"));
        }
        return fault;
    }

    private static void assertSafeAndInvalid(Bench bench, String code) {
        assertThat(bench.result.fault().code())
                .as(bench.result.fault().message())
                .isEqualTo(code);
        assertThat(bench.result.valid()).isFalse();
        assertThat(bench.result.flow()).isNull();
        assertThat(bench.result.verdict()).isNull();
        assertThat(bench.open).isEmpty();
    }
}
