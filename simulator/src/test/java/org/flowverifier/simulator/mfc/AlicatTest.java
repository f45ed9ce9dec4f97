package org.flowverifier.simulator.mfc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Scanner;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.flowverifier.drivers.serial.Alicat;
import org.flowverifier.drivers.serial.SerialPortLine;
import org.flowverifier.drivers.serial.internal.AlicatSettings;
import org.flowverifier.simulator.mfc.internal.AlicatModel;
import org.flowverifier.simulator.mfc.internal.AlicatModel.Firmware;
import org.flowverifier.simulator.mfc.internal.AlicatModel.Trait;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The real driver on a real pseudo-terminal, which socat joins to the emulator. */
class AlicatTest {
    @TempDir
    Path folder;

    private final AlicatEmulator emulator = new AlicatEmulator('B', 200, "N2", new AlicatEmulator.Errors(0, 0, 0));
    private Process adapter;
    private SerialPortLine line;
    private Alicat alicat;

    @BeforeEach
    void connect() {
        assumeTrue(Files.exists(Path.of("/usr/bin/socat")));
        plugIn();
        line = new SerialPortLine(folder.resolve("tty").toString(), 19_200);
        alicat = new Alicat(line, 'B', 200, Duration.ofSeconds(10));
    }

    @AfterEach
    void unplug() {
        if (adapter != null) {
            line.close();
            adapter.destroy();
        }
    }

    @Test
    void setsReadsBackAndRidesOutALostAdapter() throws InterruptedException {
        alicat.set(12.5);
        assertThat(emulator.flowShare()).isEqualTo(0.0625);
        assertThat(alicat.gas()).isEqualTo("N2");
        adapter.destroy();
        adapter.waitFor();
        CompletableFuture<Void> back =
                CompletableFuture.runAsync(this::plugIn, CompletableFuture.delayedExecutor(700, TimeUnit.MILLISECONDS));
        alicat.set(100);
        back.join();
        assertThat(emulator.flowShare()).isEqualTo(0.5);
    }

    @Test
    void namesWhatIsWrong() {
        alicat.set(50);
        emulator.showCodes("LCK");
        alicat.verify(50);
        emulator.showCodes("LCK HLD");
        assertThatThrownBy(() -> alicat.verify(50)).hasMessageContaining("HLD (its valve is held)");
        emulator.useAnalogSource();
        assertThatThrownBy(() -> alicat.set(60)).hasMessageContaining("setpoint source");
        assertThatThrownBy(() -> new Alicat(line, 'A', 200, Duration.ZERO).set(1))
                .hasMessageContaining("cannot be reached");
    }

    @Test
    void readsATableAndLeavesNoLineForTheNextExchange() {
        emulator.actAs(new AlicatModel(Firmware.V10, "SCCM", 25, Set.of(Trait.LEADING_NUL, Trait.ECHOES_SETPOINT)));
        var withoutRetries = new Alicat(line, 'B', 200, Duration.ZERO);
        alicat.gas();
        withoutRetries.set(50);
        withoutRetries.verify(50);
        assertThat(emulator.flowShare()).isEqualTo(0.25);
        assertThat(withoutRetries.settings().fullScale()).contains(new AlicatSettings.Amount(200, "SCCM"));
    }

    private void plugIn() {
        try {
            Process process = new ProcessBuilder(
                            "/usr/bin/socat", "PTY,raw,echo=0,link=" + folder.resolve("tty"), "STDIO")
                    .start();
            adapter = process;
            var thread = new Thread(() -> {
                var answers = new PrintWriter(process.getOutputStream(), false, UTF_8);
                new Scanner(process.getInputStream(), UTF_8)
                        .useDelimiter("\r")
                        .forEachRemaining(command -> emulator.answer(command)
                                .ifPresent(
                                        answer -> answers.append(answer + "\r").flush()));
            });
            thread.setDaemon(true);
            thread.start();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
