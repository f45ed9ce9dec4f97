package org.flowverifier.controller.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.flowverifier.controller.Rigs;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.methods.internal.acoustic.SimulatedTank;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.gas.GasCatalog;
import org.flowverifier.simulator.acoustic.TankPlant;
import org.flowverifier.simulator.acoustic.TankRig;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Logs of three modes from another logger. They come from the built-in tank, with gradients and 0.2 mol/s of nitrogen. */
class TankModesLogTest {
    private static final double MOL_PER_S = 0.2;

    /** Time, pressure, and the frequencies of modes 6, 2 and 4, in that order. */
    private static final List<String> ROWS = rows();

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "mode6_frequency_Hz,mode2_frequency_Hz,mode4_frequency_Hz | ''",
                "Mode 6 (Hz),Mode 2 (Hz),Mode 4 (Hz)                      | ''",
                "f2 (Hz),f4 (Hz),f6 (Hz)                                  | ''",
                "a,b,c | --column=mode6=3:Hz --column=mode2=4:Hz --column=mode4=5:Hz"
            })
    void theModesAreKnownByTheirHeadingsOrElseByTheirValues(String headings, String options) throws IOException {
        JsonNode result = analyze(0, headings, ("--gas N2 --settled " + options).split(" "));
        assertThat(result.at("/flow/mol_s").doubleValue()).isCloseTo(MOL_PER_S, withinPercentage(0.03));
        assertThat(result.get("relative_expanded_uncertainty").doubleValue()).isLessThan(1.2e-3);
        assertThat(result.at("/details/flow_by_mode").findValuesAsText("mode")).containsExactly("2", "4", "6");
    }

    @Test
    void duringTheFlowTheGradientsShowAndTheBudgetCoversThem() throws IOException {
        JsonNode result = analyze(0, "a_Hz,b_Hz,c_Hz", "--gas", "N2");
        assertThat(Math.abs(result.at("/flow/mol_s").doubleValue() / MOL_PER_S - 1))
                .isBetween(5e-4, result.get("relative_expanded_uncertainty").doubleValue());
        assertThat(result.get("warnings").toString()).contains("--settled");
    }

    @Test
    void oneColumnCanStillBeChosen() throws IOException {
        JsonNode result = analyze(0, "a_Hz,b_Hz,c_Hz", "--gas", "N2", "--column", "frequency=a", "--mode", "6");
        assertThat(result.at("/details/mode").intValue()).isEqualTo(6);
        assertThat(result.at("/details/flow_by_mode").isMissingNode()).isTrue();
    }

    @Test
    void columnsThatFitNoModesOfTheNamedGasAreRefused() throws IOException {
        assertThat(analyze(2, "a_Hz,b_Hz,c_Hz", "--gas", "SF6").get("error").textValue())
                .contains("not those of different modes of SF6", "--column mode2=");
    }

    private JsonNode analyze(int exit, String headings, String... options) throws IOException {
        Path log = Files.writeString(
                folder.resolve("run.csv"), "time_s,pressure_Pa," + headings + "\n" + String.join("\n", ROWS));
        Path config = Files.writeString(folder.resolve("rig.toml"), Rigs.TANK);
        return Commands.run(
                exit,
                Stream.concat(Stream.of("analyze", "acoustic", log, "--config", config), Stream.of(options))
                        .toArray());
    }

    /** The outlet is open from 25 to 65 s. */
    private static List<String> rows() {
        Config config = Rigs.config(
                Rigs.TANK, "[simulator]", "plume_share = '6 %'", "collapse_time = '8 s'", "pressure_noise = '1 Pa'");
        TankPlant tank = SimulatedTank.builtIn(
                config,
                List.of(
                        new TankRig.Mode(6, 12.51, 1, 0, 0, List.of()),
                        new TankRig.Mode(2, 4.176, 1, 0, 0, List.of()),
                        new TankRig.Mode(4, 8.349, 1, 0, 0, List.of())));
        tank.connect(GasCatalog.find("N2"), MOL_PER_S);
        List<String> rows = new ArrayList<>();
        for (int step = 1; step <= 750; step++) {
            Set<String> open = step > 125 && step <= 325 ? Set.of("outlet") : Set.of();
            double pressurePa = tank.step(0.2, open, new double[1], new double[1], new double[1])
                    .pressurePa();
            rows.add(Words.format(
                    "%.1f,%.1f,%.5f,%.5f,%.5f",
                    step / 5.0, pressurePa, tank.frequencyHz(0), tank.frequencyHz(1), tank.frequencyHz(2)));
        }
        return rows;
    }
}
