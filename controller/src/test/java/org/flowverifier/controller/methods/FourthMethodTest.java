package org.flowverifier.controller.methods;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.example.decay.DecayMethod;
import org.flowverifier.controller.PluggedIn;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One package and one line in a service file give the product a method that it has never heard of. */
class FourthMethodTest {
    private static final String RIG = """
            [pressure_decay]
            volume = "2.000(2) L"
            [simulator]
            flow = "250 sccm"
            start_pressure = "150 kPa"
            """;

    @TempDir
    static Path folder;

    private static PluggedIn product;
    private static Path config;

    @BeforeAll
    static void plugIn() throws IOException {
        product = new PluggedIn(folder, DecayMethod.class);
        config = Files.writeString(folder.resolve("rig.toml"), RIG);
    }

    @AfterAll
    static void unplug() throws IOException {
        product.close();
    }

    @Test
    void itMeasuresItsSimulatedRigWithItsOwnOption() throws Exception {
        JsonNode result = product.run(
                        "measure",
                        "pressure-decay",
                        "--config",
                        config,
                        "--gas",
                        "N2",
                        "--nominal",
                        "250sccm",
                        "--tolerance",
                        "1%",
                        "--skip",
                        "2s",
                        "--simulate",
                        "--json")
                .json();

        assertThat(result.path("method").asText()).isEqualTo("pressure-decay");
        assertThat(result.at("/flow/sccm").doubleValue()).isCloseTo(250, withinPercentage(0.1));
        assertThat(result.path("verdict").asText()).isEqualTo("pass");
        assertThat(result.at("/details/fit_start_s").doubleValue()).isEqualTo(2);
    }

    @Test
    void itAnalyzesALogAndShowsItsOwnDetail() throws Exception {
        // At 0 °C, 2 L that lose a hundredth of an atmosphere in a minute give 20 sccm.
        Path log = Files.writeString(
                folder.resolve("log.csv"),
                "time_s,pressure_Pa,wall_temperature_K\n"
                        + IntStream.rangeClosed(0, 60)
                                .mapToObj(second -> second + "," + (90e3 - 1013.25 * second / 60) + ",273.15\n")
                                .collect(Collectors.joining()));

        PluggedIn.Outcome outcome =
                product.run("analyze", "pressure-decay", log, "--config", config, "--gas", "N2", "--skip", "0s");

        assertThat(outcome.out())
                .contains("N2 by pressure decay", "20.000 +/- 0.040 sccm")
                .containsPattern("Pressure drop +1013.[23] Pa");
    }

    @Test
    void theServiceStoresAndPublishesItsResult() throws Exception {
        PluggedIn.Outcome demo = product.run("demo", "pressure-decay", "--json");

        assertThat(demo.exitCode()).as(demo.err()).isZero();
        assertThat(demo.json().path("sequence").asInt()).isEqualTo(1);
        assertThat(demo.json().at("/flow/sccm").doubleValue()).isCloseTo(100.5, withinPercentage(0.1));
    }

    @Test
    void itsSubcommandAndOptionAreInTheHelp() throws Exception {
        assertThat(product.run("design", "hold-time", "--litres", 2, "--sccm", 250, "--json")
                        .json()
                        .path("minutes")
                        .doubleValue())
                .isEqualTo(8);
        assertThat(product.run("measure", "--help").out()).contains("pressure-decay", "--skip");
    }

    @Test
    void itsKeysAndOptionsAreChecked() throws Exception {
        Path misspelt = Files.writeString(folder.resolve("misspelt.toml"), RIG.replace("volume", "volune"));

        assertThat(product.run("config", "check", "--config", misspelt).err())
                .contains("pressure_decay.volune", "Did you mean volume?");
        assertThat(product.run("measure", "piston", "--config", config, "--gas", "N2", "--skip", "1s")
                        .err())
                .contains("--skip belongs to the method pressure-decay");
        assertThat(product.run("measure", "piston", "--config", config, "--gas", "N2")
                        .err())
                .contains("The config is for the method pressure-decay");
    }
}
