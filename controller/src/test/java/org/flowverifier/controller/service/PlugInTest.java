package org.flowverifier.controller.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.FutureTask;
import org.flowverifier.controller.Json;
import org.flowverifier.controller.PluggedIn;
import org.flowverifier.controller.Rigs;
import org.flowverifier.controller.connectors.internal.PlantConnector;
import org.flowverifier.controller.internal.Alert;
import org.flowverifier.controller.internal.Extensions;
import org.flowverifier.controller.journal.AuditLog;
import org.flowverifier.controller.mfc.ToyMake;
import org.flowverifier.controller.mfc.internal.MfcMake;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An MFC make and a plant connector are added from outside the product, each by one class and one line. */
class PlugInTest {
    private static final String CONFIG = Rigs.TUBE + """
            [service]
            state_directory = "."
            [mqtt]
            broker = "tcp://127.0.0.1:%d"
            [simulator]
            speed = 200
            ideal = true
            mfc_gain = "0.7 %%"
            mfc_bow = "0 %%"
            mfc_hysteresis = "0 %%"
            [toy_link]
            mfc = "A"
            [[mfc]]
            name = "A"
            gas = "N2"
            full_scale = "200 sccm"
            tolerance_of_reading = "1 %%"
            setpoints = "toy"
            port = "/dev/no-such-port"
            toy_address = 7
            """.formatted(TestBox.closedPort());

    /** Loading a copy of the product takes most of the time, so the tests share one. */
    private static PluggedIn product;

    @TempDir
    Path folder;

    @BeforeAll
    static void plugIn(@TempDir Path registry) throws IOException {
        product = new PluggedIn(registry, ToyMake.class, ToyConnector.class);
    }

    @AfterAll
    static void unplug() throws IOException {
        product.close();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "mfc = \"A\"     | mcf = 'A'                    | toy_link.mcf: unknown key",
                "[toy_link]      | [toy_link]\\nfolder = 'none' | toy_link.folder does not exist",
                "toy_address = 7 | toy_address = 100            | mfc.toy_address: must be from 1 to 99",
                "toy_address = 7 | unit_letter = 'B'            | mfc.unit_letter: unknown key"
            })
    void configCheckCoversTheirKeys(String right, String wrong, String message) throws Exception {
        Path file = Files.writeString(folder.resolve("box.toml"), CONFIG.replace(right, wrong.translateEscapes()));
        PluggedIn.Outcome outcome = product.run("config", "check", "--config", file);
        assertThat(outcome.exitCode()).isEqualTo(2);
        assertThat(outcome.err()).contains(message);
    }

    @Test
    void theConnectorOrdersACalibrationThatFindsTheMakesHiddenGainError() throws Exception {
        Path file = Files.writeString(folder.resolve("box.toml"), CONFIG);
        var service = new Thread(new FutureTask<>(() -> product.run("run", "--simulate", "--config", file)));
        service.start();
        try {
            TestBox.until(() -> Files.exists(folder.resolve("result.json")) || !service.isAlive());
            assertThat(new ControlClient(folder).status().alerts())
                    .extracting(Alert::code)
                    .contains("toy-only")
                    .doesNotContain("mfc-not-zero-A");
        } finally {
            service.interrupt();
            service.join();
        }
        JsonNode result = Json.treeOf(Files.readString(folder.resolve("result.json")));
        assertThat(result.at("/details/points/0/error_percent").asDouble())
                .as("%s", result)
                .isCloseTo(0.7, within(0.03));
        assertThat(folder.resolve("closed"))
                .content()
                .contains(result.at("/details/runs/0").asText());
        assertThat(new AuditLog(folder).last(10))
                .extracting(entry -> entry.event() + " by " + entry.user())
                .containsExactly("start by service", "abort by toy", "stop by service");
    }

    @Test
    void theProductItselfKnowsNeither() {
        assertThat(Extensions.names(MfcMake.class)).doesNotContain("toy");
        assertThat(Extensions.names(PlantConnector.class)).doesNotContain("toy-link");
    }
}
