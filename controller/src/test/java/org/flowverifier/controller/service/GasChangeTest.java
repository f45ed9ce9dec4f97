package org.flowverifier.controller.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.flowverifier.controller.Rigs;
import org.flowverifier.controller.TextFiles;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.loop.Fault;
import org.flowverifier.controller.rateofrise.GasMemory;
import org.flowverifier.controller.rateofrise.VesselStation;
import org.flowverifier.controller.result.Result;
import org.flowverifier.controller.wiring.SimulatedHardware;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The real sequence, with a tally of how much of the last gas could be left when the next is let in. */
class GasChangeTest {
    @TempDir
    Path folder;

    @Test
    void aChangeOfGasPurgesEvenAfterARestart() throws IOException {
        assertThat(stages("SiH4", "")).doesNotContain("purge");
        assertThat(stages("silane", "")).doesNotContain("purge");
        assertThat(String.join(" ", stages("O2", "")))
                .startsWith("purge-pump purge purge-pump purge purge-pump purge purge-pump evacuate flush evacuate");

        // Each cycle dilutes by the base pressure over the charge. Nothing but the purge gas and the pump is open until
        // then.
        Path last;
        try (Stream<Path> files = Files.list(folder.resolve("recordings"))) {
            last = files.filter(file -> read(file).contains("flush"))
                    .findFirst()
                    .orElseThrow();
        }
        double left = 1;
        double lastPa = Double.NaN;
        for (String[] row : read(last)
                .lines()
                .skip(1)
                .map(line -> line.split(","))
                .takeWhile(row -> !row[4].equals("evacuate"))
                .toList()) {
            assertThat(row[5]).isIn("", "vacuum", "purge");
            left *= row[5].equals("purge") ? lastPa / Double.parseDouble(row[1]) : 1;
            lastPa = Double.parseDouble(row[1]);
        }
        assertThat(left).isLessThan(1e-6);
    }

    @Test
    void aRunStartsFromTheGasThatTheLastOneLeft() {
        Config config = config("");
        try (var service = new Service(config, () -> SimulatedHardware.paced(config))) {
            var client = new ControlClient(folder);
            var first = new Rigs.Log();
            client.measure(Rigs.request("N2", "100 sccm"), first);
            assertThat(first.stages).contains("evacuate");
            var second = new Rigs.Log();
            client.measure(Rigs.request("N2", "100 sccm"), second);
            assertThat(second.stages).doesNotContain("evacuate");
            assertThat(service.fault()).isEmpty();
        }
    }

    @Test
    void aPurgeThatDidNotFinishIsRepeatedForEitherGas() {
        stages("SiH4", "");
        assertThat(stages("O2", "fault = 'no-purge-gas'")).containsExactly("purge-pump", "purge");
        assertThat(stages("SiH4", "")).contains("purge");
    }

    @Test
    void aRealBoxThatKnowsNothingPurges() throws IOException {
        Config config = config("");

        Files.writeString(folder.resolve("simulated-gas"), "N2\n");
        var memory = new GasMemory(Optional.of(folder), false);
        assertThat(new VesselStation(memory)
                        .begin(config, Rigs.request("N2", "100 sccm").parse())
                        .sequence()
                        .stage())
                .isEqualTo("purge-pump");
    }

    private List<String> stages(String gas, String simulator) {
        Config config = config(simulator);
        var log = new Rigs.Log();
        try (var service = new Service(config, () -> SimulatedHardware.paced(config))) {
            Result result = new ControlClient(folder).measure(Rigs.request(gas, "100 sccm"), log);
            assertThat(service.fault().map(Fault::code))
                    .isEqualTo(simulator.isEmpty() ? Optional.empty() : Optional.of("no-purge"));
            assertThat(result.errorPercent())
                    .satisfiesAnyOf(
                            error -> assertThat(simulator).isNotEmpty(),
                            error -> assertThat(error).isCloseTo(0.4, within(0.02)));
        }
        return log.stages;
    }

    /** Nothing listens at its broker's address. The embedded broker would take two seconds to stop each time. */
    private Config config(String simulator) {
        return Rigs.config(
                Rigs.TUBE,
                "[service]\nstate_directory = '" + folder + "'\n[mqtt]\nbroker = 'tcp://127.0.0.1:"
                        + TestBox.closedPort() + "'\n[simulator]\nspeed = 1000\nflow_wander = '0 %'",
                simulator);
    }

    private static String read(Path file) {
        return TextFiles.read(file, 1 << 23);
    }
}
