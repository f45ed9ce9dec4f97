package org.flowverifier.controller.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.flowverifier.controller.cli.Commands.run;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.flowverifier.controller.Rigs;
import org.flowverifier.metrology.Words;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Logs with no config or no temperature. The flow is V (dP/dt) / RT, for helium at 100 Pa/s in 375.55 mL at 22 °C. */
class FirstAnswerTest {
    private static final double MOL_PER_S = 375.55e-6 * 100 / (8.314462618 * 295.15);

    @TempDir
    Path folder;

    @Test
    void eachAssumptionIsAWarningAndATermOfTheBudget() throws IOException {
        JsonNode result = analyze(0, log("", ""), "--volume", "375.55mL", "--length", "3.66m");
        assertThat(result.at("/flow/mol_s").doubleValue()).isCloseTo(MOL_PER_S, withinPercentage(0.05));
        assertThat(result.get("warnings").toString()).contains("22 °C", "3 K", "tube", "volume has", "gauge reads");
        assertThat(budget(result).get("volume")).isCloseTo(0.03, within(1e-4));
        assertThat(budget(result).get("gauge")).isCloseTo(0.05, within(1e-4));
        assertThat(budget(result).get("thermometer")).isCloseTo(3 / 295.15, within(1e-4));
    }

    @Test
    void aLogInHighVacuumAllowsForAnIonisationGauge() throws IOException {
        Path log = Files.writeString(
                folder.resolve("ion.csv"),
                "t_s,p_mPa\n0,5\n10,12.1\n20,18.9\n30,26\n40,33.1\n50,40\n60,46.8\n70,54.1\n80,61\n90,68\n");
        assertThat(budget(analyze(0, log, "--volume", "33L")).get("ionisation gauge"))
                .isCloseTo(0.3 / Math.sqrt(3), within(1e-4));
        assertThat(budget(analyze(0, log, "--volume", "33L", "--gauge-uncertainty", "1%")))
                .doesNotContainKey("ionisation gauge");
    }

    /** The slope grows by half, and the dozen readings scatter a little. */
    @Test
    void aWideBudgetDoesNotExcuseAStrongBend() throws IOException {
        var text = new StringBuilder("t_s,p_mPa\n");
        for (int i = 0; i < 13; i++) {
            text.append(Words.format("%d,%.1f\n", 10 * i, (10 + 10 * i + 0.25 * i * i) * (1 + 0.004 * (i % 3 - 1))));
        }
        assertThat(analyze(1, Files.writeString(folder.resolve("bent.csv"), text), "--volume", "33L")
                        .get("problems")
                        .toString())
                .contains("not linear");
    }

    @Test
    void whatTheUserOrTheLogStatesIsNotAssumed() throws IOException {
        JsonNode result = analyze(
                0, log(",T_K", ",310"), "--volume", "375.6(4)mL", "--length", "3.66m", "--gauge-uncertainty", "0.2%");
        assertThat(result.at("/flow/mol_s").doubleValue()).isCloseTo(MOL_PER_S * 295.15 / 310, withinPercentage(0.05));
        assertThat(result.get("warnings").toString()).doesNotContain("22 °C", "volume has", "gauge reads");
        assertThat(budget(result).get("volume")).isCloseTo(0.4 / 375.6, within(1e-5));
        assertThat(budget(result).get("gauge")).isCloseTo(0.002, within(1e-5));
        assertThat(budget(result).get("thermometer")).isCloseTo(1 / 310.0, within(1e-5));
    }

    @Test
    void aConfigsRigIsAtRoomTemperatureOnlyIfTheLogNamesNone() throws IOException {
        assertThat(budget(analyze(0, log("", ""), "--config", config())).get("thermometer"))
                .isCloseTo(3 / 295.15, within(1e-4));
        assertThat(analyze(2, log(",Temp", ",80"), "--config", config()).toString())
                .contains("unit of temperature");
    }

    @Test
    void theOptionsDoNotMixWithAConfig() throws IOException {
        assertThat(analyze(2, log("", ""), "--volume", "1L", "--config", config())
                        .toString())
                .contains("Leave out --config");
        assertThat(analyze(2, log("", ""), "--length", "3m").toString()).contains("need --volume");
        assertThat(analyze(2, log("", ""), "--volume", "34").toString()).contains("--volume", "has no unit");
    }

    /** The flow is 20.6 sccm, so its error is beyond the tolerance in the config. */
    @Test
    void theConfiguredToleranceGivesAVerdictForASetpointButNotForANominalFlow() throws IOException {
        Path config = Files.writeString(folder.resolve("mfc.toml"), Rigs.TUBE + """

                [[mfc]]
                name = "He-1"
                gas = "He"
                full_scale = "50 sccm"
                tolerance_of_reading = "1 %"
                """);
        Path log = log("", "");

        JsonNode nominal = analyze(0, log, "--config", config, "--mfc", "He-1", "--nominal", "25sccm");
        assertThat(nominal.has("error_percent")).isTrue();
        assertThat(nominal.has("verdict")).isFalse();
        assertThat(nominal.has("tolerance_percent")).isFalse();

        JsonNode setpoint = analyze(1, log, "--config", config, "--mfc", "He-1", "--setpoint", "25sccm");
        assertThat(setpoint.get("verdict").textValue()).isEqualTo("fail");
    }

    @Test
    void anInvalidResultShowsAMarkedEstimate() throws IOException {
        // A leak of a tenth of the rise is too large to subtract.
        Path leaky =
                Files.writeString(folder.resolve("leaky.toml"), Rigs.TUBE + "leak = '" + MOL_PER_S / 10 + " mol/s'");
        var out = new StringWriter();
        int exitCode = Main.execute(
                new PrintWriter(out),
                new PrintWriter(new StringWriter()),
                "analyze",
                "rate-of-rise",
                log("", "").toString(),
                "--gas",
                "He",
                "--config",
                leaky.toString());
        assertThat(exitCode).isEqualTo(1);
        assertThat(out.toString())
                .contains("INVALID", "NOT VALID: about 18.5 sccm")
                .doesNotContain("+/-");
    }

    private static Map<String, Double> budget(JsonNode result) {
        Map<String, Double> terms = new HashMap<>();
        result.get("budget")
                .forEach(term -> terms.put(
                        term.get("source").textValue(),
                        term.get("relative_standard_uncertainty").doubleValue()));
        return terms;
    }

    private Path config() throws IOException {
        return Files.writeString(folder.resolve("rig.toml"), Rigs.TUBE);
    }

    private Path log(String moreHeadings, String moreCells) throws IOException {
        var random = new Random(1);
        var text = new StringBuilder("t_s,p_Pa" + moreHeadings + "\n");
        for (int i = 0; i < 600; i++) {
            text.append(Words.format("%d,%.4f%s\n", i, 5000 + 100 * i + 0.05 * random.nextGaussian(), moreCells));
        }
        return Files.writeString(folder.resolve("run.csv"), text);
    }

    private static JsonNode analyze(int exitCode, Path log, Object... more) throws IOException {
        return run(
                exitCode,
                Stream.concat(Stream.of("analyze", "rate-of-rise", log, "--gas", "He"), Stream.of(more))
                        .toArray());
    }
}
