package org.flowverifier.controller.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.PrintWriter;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Scanner;
import org.flowverifier.controller.Rigs;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.loop.Hardware;
import org.flowverifier.controller.service.Service;
import org.flowverifier.controller.wiring.SimulatedHardware;
import org.flowverifier.drivers.serial.SerialPortLine;
import org.flowverifier.simulator.mfc.AlicatEmulator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The command on a real pseudo-terminal, which socat joins to the emulator. */
class SafeTest {
    @TempDir
    Path folder;

    @Test
    void itZeroesEachSerialMfcThatItCanReachAndNamesTheRest() throws IOException {
        assumeTrue(Files.exists(Path.of("/usr/bin/socat")));
        var emulator = new AlicatEmulator('A', 200, "N2", new AlicatEmulator.Errors(0, 0, 0));
        emulator.answer("AS150");
        Path tty = folder.resolve("tty");
        Process adapter = new ProcessBuilder("/usr/bin/socat", "PTY,raw,echo=0,link=" + tty, "STDIO").start();
        try {
            new Thread(() -> {
                        var answers = new PrintWriter(adapter.getOutputStream(), false, UTF_8);
                        new Scanner(adapter.getInputStream(), UTF_8)
                                .useDelimiter("\r")
                                .forEachRemaining(command -> emulator.answer(command)
                                        .ifPresent(answer ->
                                                answers.append(answer + "\r").flush()));
                    })
                    .start();
            await().until(() -> Files.exists(tty));
            JsonNode outcome = Commands.run(
                    3,
                    "safe",
                    "--config",
                    config(Rigs.alicat("unplugged", folder.resolve("none")) + Rigs.alicat("flowing", tty)));
            assertThat(emulator.flowShare()).isZero();
            assertThat(outcome.get("mfcs_at_zero").toString()).isEqualTo("[\"flowing\"]");
            assertThat(outcome.at("/problems/0").asText()).contains("unplugged may not be at zero");
        } finally {
            adapter.destroy();
        }
    }

    @Test
    void besideARunningServiceItAborts() throws IOException {
        Path file = config("[mqtt]\nembedded_port = 0\n[simulator]\nspeed = 10");
        Config config = Config.read(file);
        try (var service = new Service(config, () -> SimulatedHardware.paced(config))) {
            Commands.run(0, "valve", "open", "vacuum", "--for", "30min", "--config", file);
            assertThat(Commands.run(0, "safe", "--config", file)
                            .get("service_aborted")
                            .asBoolean())
                    .isTrue();
            assertThat(service.status().live().openValves()).isEmpty();
        }
    }

    @Test
    void aSlipInTheConfigDoesNotKeepAValveOpen() throws IOException {
        String sound = "[mqtt]\nembedded_port = 0\n[simulator]\nspeed = 10";
        Config config = Config.read(config(sound));
        try (var service = new Service(config, () -> SimulatedHardware.paced(config))) {
            for (String command : List.of("abort", "safe")) {
                Commands.run(0, "valve", "open", "vacuum", "--for", "30min", "--config", config(sound));
                Commands.run(0, command, "--config", config(sound + "\nflow = 100 sccm"));
                assertThat(service.status().live().openValves()).isEmpty();
            }
        }
        assertThat(Commands.run(2, "abort", "--config", config("flow = 100 sccm"))
                        .toString())
                .contains("not valid TOML");
    }

    @Test
    void besideARunningServiceItNamesAnMfcThatMayNotBeAtZero() throws IOException {
        Path file = config("[mqtt]\nembedded_port = 0\n" + Rigs.alicat("unplugged", folder.resolve("none")));
        Config config = Config.read(file);
        Hardware simulated = SimulatedHardware.paced(config);
        var unplugged = (Hardware) Proxy.newProxyInstance(
                Hardware.class.getClassLoader(),
                new Class<?>[] {Hardware.class},
                (proxy, called, values) -> called.getName().equals("serialLine")
                        ? new SerialPortLine(folder.resolve("none").toString(), 19_200)
                        : called.invoke(simulated, values));
        try (var service = new Service(config, () -> unplugged)) {
            assertThat(Commands.run(3, "safe", "--config", file)
                            .at("/problems/0")
                            .asText())
                    .contains("unplugged may not be at zero");
        }
    }

    private Path config(String more) throws IOException {
        return Files.writeString(folder.resolve("rig.toml"), Rigs.TUBE + "[service]\nstate_directory = '.'\n" + more);
    }
}
