package org.flowverifier.controller.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import org.flowverifier.controller.Rigs;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.mfc.internal.MfcRequests;
import org.flowverifier.controller.result.Request;
import org.flowverifier.controller.result.Result;
import org.flowverifier.controller.wiring.SimulatedHardware;
import org.flowverifier.drivers.serial.SerialLine;
import org.flowverifier.metrology.InputException;
import org.flowverifier.simulator.mfc.AlicatEmulator;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** However a measurement at a setpoint ends, the MFC ends at zero or the box says that it may not have. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class HeldSetpointTest {
    private static final String MFC = Rigs.alicat("A", "/dev/no-such-port");
    private static final Request.Text HALF = Request.Text.ofOptions("mfc", "A", "setpoint", "50%", "duration", "2s");

    private final AlicatEmulator mfc = new AlicatEmulator('A', 200, "N2", new AlicatEmulator.Errors(0, 0, 0));
    private final List<Double> flows = new CopyOnWriteArrayList<>();
    private volatile Function<String, Optional<String>> answers = mfc::answer;
    private TestBox box;
    private Service service;

    @BeforeAll
    void start(@TempDir Path folder) {
        box = new TestBox(folder);
        Config config = box.config(MFC);
        service = box.start(
                config, TestBox.replacing(SimulatedHardware.paced(config), "serialLine", () -> new SerialLine() {
                    @Override
                    public String ask(String command) throws IOException {
                        Optional<String> answer = answers.apply(command);
                        flows.add(mfc.flowShare());
                        return answer.orElseThrow(() -> new IOException("no answer"));
                    }

                    @Override
                    public void close() {}
                }));
    }

    @BeforeEach
    void mend() {
        answers = mfc::answer;
        mfc.showCodes("");
        mfc.answer("AS0");
        flows.clear();
    }

    @AfterAll
    void stop() {
        service.close();
    }

    @Test
    void afterASuccess() {
        Result result = box.client().measure(HALF, Watcher.NOBODY);

        assertThat(result.verdict()).isEqualTo("pass");
        assertThat(flows).contains(0.5).endsWith(0.0);
        assertThat(service.status().warnings()).noneMatch(warning -> warning.contains("zero"));
    }

    @Test
    void afterAnAbort() {
        var running = CompletableFuture.supplyAsync(
                () -> box.client().measure(HALF.with("setpoint", "1%", "duration", "4h"), Watcher.NOBODY));
        TestBox.until(() -> flows.contains(0.01));
        box.client().abort();

        assertThat(mfc.flowShare()).isZero();
        assertThat(running.join().fault().code()).isEqualTo("interrupted");
    }

    @Test
    void afterAFault() {
        answers = command -> {
            mfc.showCodes(mfc.flowShare() > 0 ? "HLD" : "");
            return mfc.answer(command);
        };
        Result result = box.client().measure(HALF, Watcher.NOBODY);

        assertThat(result.fault().message()).contains("HLD");
        assertThat(flows).contains(0.5).endsWith(0.0);
        assertThat(box.results()).last().extracting(Result::id).isEqualTo(result.id());
        assertThat(service.status().state()).isEqualTo("idle");
    }

    @Test
    void anMfcThatStaysOpenIsNamedInTheResultAndInTheStatus() {
        answers = command -> {
            Optional<String> answer = mfc.answer(command);
            return mfc.flowShare() == 0 && flows.contains(0.5) ? mfc.answer("AS100") : answer;
        };
        Result result = box.client().measure(HALF, Watcher.NOBODY);

        assertThat(result.problems()).singleElement().asString().contains("may not be at zero");
        assertThat(service.status().warnings()).anyMatch(warning -> warning.contains("A: The MFC may not be at zero"));
    }

    @Test
    void aRunWithoutTheServiceSetsTheEmulatedMfc() {
        Config config =
                Rigs.ideal(Rigs.TUBE, MFC, "[simulator]\nmfc_gain = '3 %'\nmfc_bow = '0 %'\nmfc_hysteresis = '0 %'");
        Result result = Measurement.alone(
                config, MfcRequests.parse(HALF, config), SimulatedHardware.unpaced(config), Watcher.NOBODY);

        assertThat(result.mfcFlow().value()).isCloseTo(103, within(0.1));
    }

    @Test
    void aRefusedRequestDoesNotTouchTheMfc() {
        assertThatThrownBy(() -> box.client().measure(HALF.with("mode", "2"), Watcher.NOBODY))
                .isInstanceOf(InputException.class);
        assertThat(flows).isEmpty();
    }
}
