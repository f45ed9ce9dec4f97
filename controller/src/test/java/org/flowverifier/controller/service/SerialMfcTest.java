package org.flowverifier.controller.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Function;
import org.flowverifier.controller.Rigs;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.result.Request;
import org.flowverifier.controller.result.Result;
import org.flowverifier.controller.wiring.SimulatedHardware;
import org.flowverifier.drivers.serial.SerialLine;
import org.flowverifier.simulator.mfc.AlicatEmulator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SerialMfcTest {
    private static final String MFC = Rigs.alicat("A", "/dev/no-such-port");

    @TempDir
    Path folder;

    private final AlicatEmulator mfc = new AlicatEmulator('A', 200, "N2", new AlicatEmulator.Errors(0, 0, 0));

    @Test
    void theNextStartSetsItToZero() {
        mfc.answer("AS150");
        assertThat(mfc.flowShare()).isEqualTo(0.75);
        try (var service = start()) {
            assertThat(mfc.flowShare()).isZero();
            assertThat(service.status().warnings()).noneMatch(warning -> warning.contains("zero"));
        }
    }

    @Test
    void oneThatWillNotGoToZeroIsNamedInTheStatus() {

        try (var service = start(command -> Optional.of("?"))) {
            assertThat(service.status().warnings()).anyMatch(warning -> warning.contains("MFC A may not be at zero"));
        }
    }

    @Test
    void aPointWhoseSetpointWasNotHeldIsStoredAsInvalid() {
        var box = new TestBox(folder);
        Function<String, Optional<String>> heldOnceItHasRun = command -> {
            if (Files.exists(folder.resolve("recordings"))) {
                mfc.showCodes("HLD");
            }
            return mfc.answer(command);
        };
        try (var service = start(heldOnceItHasRun)) {
            Result whole = box.client()
                    .measure(
                            Request.Text.of("rate-of-rise", "mfc", "mfc", "A", "setpoints", "50", "repeats", 1),
                            Watcher.NOBODY);
            assertThat(whole.fault().message()).contains("HLD");
        }
        Result point = box.results().get(0);
        assertThat(point.task()).isNull();
        assertThat(point.valid()).isFalse();
        assertThat(point.verdict()).isNull();
        assertThat(point.problems().get(0)).contains("HLD");
    }

    private Service start() {
        return start(mfc::answer);
    }

    private Service start(Function<String, Optional<String>> answers) {
        var box = new TestBox(folder);
        Config config = box.config(MFC);
        return box.start(
                config, TestBox.replacing(SimulatedHardware.paced(config), "serialLine", () -> new SerialLine() {
                    @Override
                    public String ask(String command) throws IOException {
                        return answers.apply(command).orElseThrow(() -> new IOException("no answer"));
                    }

                    @Override
                    public void close() {}
                }));
    }
}
