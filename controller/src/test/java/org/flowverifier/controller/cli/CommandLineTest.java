package org.flowverifier.controller.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.flowverifier.controller.Rigs;
import org.flowverifier.drivers.Providers;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandLineTest {
    private static final ObjectMapper STRICT =
            new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

    @TempDir
    Path folder;

    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    @BeforeEach
    void writeConfig() throws IOException {
        Files.writeString(
                folder.resolve("rig.toml"),
                Rigs.TUBE
                        + "[service]\nstate_directory = 'state'\n[mqtt]\nembedded_port = 0\n[simulator]\nflow = '100.8 sccm'");
    }

    @Test
    void aResultHasTheFieldsThatPlantSystemsRead() throws IOException {
        assertThat(
                        run(
                                "measure rate-of-rise --config RIG --simulate --gas sf6 --nominal 100sccm --tolerance 2% --json"))
                .isZero();
        JsonNode result = STRICT.readTree(out.toString());
        assertThat(result.fieldNames())
                .toIterable()
                .contains(
                        "schema",
                        "id",
                        "time",
                        "method",
                        "gas",
                        "simulated",
                        "valid",
                        "problems",
                        "warnings",
                        "flow",
                        "relative_expanded_uncertainty",
                        "coverage_factor",
                        "budget",
                        "nominal_sccm",
                        "error_percent",
                        "verdict");
        assertThat(result.at("/flow/mol_s").doubleValue()).isCloseTo(7.4953e-5, withinPercentage(0.01));
        assertThat(result.at("/flow/g_s").doubleValue()).isCloseTo(0.0109473, withinPercentage(0.01));
        assertThat(result.at("/budget/0").fieldNames())
                .toIterable()
                .containsExactly("source", "relative_standard_uncertainty", "share");
        assertThat(result.get("simulated").booleanValue()).isTrue();
        assertThat(folder.resolve("state")).doesNotExist();
    }

    @ParameterizedTest
    @CsvSource({"1%, 0, PASS", "0.82%, 1, CONDITIONAL PASS", "0.78%, 1, CONDITIONAL FAIL", "0.5%, 1, FAIL"})
    void onlyAPassExitsWithZero(String tolerance, int exitCode, String verdict) {
        assertThat(run("measure rate-of-rise --config RIG --simulate --gas N2 --nominal 100sccm --tolerance "
                        + tolerance))
                .isEqualTo(exitCode);
        assertThat(out.toString()).startsWith(verdict + ": N2 by rate of rise (SIMULATED)");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "gas SF7                                                          | 2 | SF6",
                "gas H2O                                                          | 2 | condense",
                "gas N2 --temperature 300                                         | 2 | --temperature",
                "gas                                                              | 2 | GAS",
                "measure sorcery --gas N2                                         | 2 | rate-of-rise",
                "measure rate-of-rise --gas N2 --tolerance 1%                     | 2 | --nominal",
                "measure rate-of-rise --gas N2 --nominal 0sccm                    | 2 | --nominal",
                "measure rate-of-rise --gas N2 --config RIG.missing               | 2 | no such file",
                "measure rate-of-rise --gas N2 --config RIG --plant RIG.missing   | 2 | Cannot run",
                "measure rate-of-rise --gas N2 --config RIG                       | 3 | flowverifier run",
                "analyze rate-of-rise RIG --gas N2 --config RIG                   | 2 | no header",
                "status --config RIG                                              | 3 | flowverifier run"
            })
    void anErrorIsOneMessageAndOneDocument(String command, int exitCode, String says) throws IOException {
        assertThat(run(command + " --json")).isEqualTo(exitCode);
        assertThat(err.toString()).contains(says).doesNotContain("\tat ");
        assertThat(STRICT.readTree(out.toString()).get("error").textValue()).contains(says);
    }

    @Test
    void aPlantThatDiesIsAFault() {
        assertThat(run("measure rate-of-rise --gas N2 --config RIG --plant true"))
                .isEqualTo(3);
        assertThat(out.toString()).contains("INVALID", "The plant has stopped");
    }

    @Test
    void offAPiRunSuggestsTheSimulator() {
        assumeTrue(!Providers.isRaspberryPi());
        assertThat(run("run --config RIG")).isEqualTo(3);
        assertThat(err.toString()).contains("not a Raspberry Pi", "--simulate");
    }

    @Test
    void gasGivesMassBasedProperties() throws IOException {
        assertThat(run("gas nitrogen --temperature -23.15°C --pressure 50kPa --json"))
                .isZero();
        JsonNode gas = STRICT.readTree(out.toString());
        // From CoolProp.
        assertThat(gas.get("density_kg_m3").doubleValue()).isCloseTo(0.6741116817702, within(1e-9));
        assertThat(gas.get("cp_J_kgK").doubleValue()).isCloseTo(1040.458827315, within(1e-6));
    }

    @Test
    void theDemoShowsProgressTheTruthAndTheMessage() {
        assertThat(run("demo")).isZero();
        assertThat(err.toString()).contains("SIMULATED", "evacuate", "fill");
        assertThat(out.toString())
                .contains("PASS", "true flow", "flowverifier/demo/result")
                .containsPattern("simulated\\W+true");
    }

    @ParameterizedTest
    @CsvSource({"INT, Ctrl-C", "TERM, SIGTERM"})
    void aSignalEndsARunWithAResultThatSaysSo(String signal, String name) throws Exception {
        Files.writeString(folder.resolve("rig.toml"), Rigs.TUBE);
        // A process that was started in the background inherits an ignored SIGINT.
        Process process = new ProcessBuilder(Stream.concat(
                                Stream.of(
                                        "env",
                                        "--default-signal=INT",
                                        ProcessHandle.current().info().command().orElseThrow(),
                                        "-XX:TieredStopAtLevel=1",
                                        "-XX:+UseSerialGC",
                                        "-cp",
                                        System.getProperty("java.class.path"),
                                        Main.class.getName()),
                                Stream.of(
                                        words(
                                                "measure rate-of-rise --config RIG --simulate --gas N2 --nominal 1sccm --duration 4h --json")))
                        .toList())
                .start();
        try {
            assertThat(process.errorReader().lines().anyMatch(line -> line.contains("fill")))
                    .isTrue();
            new ProcessBuilder("sh", "-c", "kill -" + signal + " " + process.pid())
                    .start()
                    .waitFor();
            assertThat(process.waitFor()).isEqualTo(3);
            assertThat(STRICT.readTree(process.getInputStream())
                            .at("/fault/message")
                            .textValue())
                    .contains(name, "valves are shut");
        } finally {
            process.destroyForcibly();
        }
    }

    private int run(String command) {
        return Main.execute(new PrintWriter(out), new PrintWriter(err), words(command));
    }

    private String[] words(String command) {
        return Stream.of(command.split(" "))
                .map(word -> word.replace("RIG", folder.resolve("rig.toml").toString()))
                .toArray(String[]::new);
    }
}
