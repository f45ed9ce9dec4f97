package org.flowverifier.controller.mfc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.flowverifier.controller.Json;
import org.flowverifier.controller.Rigs;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.journal.Journal;
import org.flowverifier.controller.journal.JournalReader;
import org.flowverifier.controller.logs.Recording;
import org.flowverifier.controller.loop.Run;
import org.flowverifier.controller.mfc.internal.MfcRequests;
import org.flowverifier.controller.mfc.internal.NewMfcName;
import org.flowverifier.controller.result.Finding;
import org.flowverifier.controller.result.Request;
import org.flowverifier.controller.result.Result;
import org.flowverifier.controller.result.internal.Conformity;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.uncertainty.Budget;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The expected flows follow from the ideal gas law: an sccm at 25 °C is 273.15/298.15 of one at 0 °C. */
class MfcRequestsTest {
    private static final double MOL_PER_S_PER_SCCM = 101_325 * 1e-6 / 60 / (8.314462618 * 273.15);

    private static final Config CONFIG = Rigs.config(Rigs.TUBE, "stray_volume = { Line-7 = '61.2(1) mL' }", """
            [[mfc]]
            name = "N2-1"
            gas = "N2"
            full_scale = "200 sccm"
            tolerance_of_reading = "0.8 %"
            tolerance_of_full_scale = "0.2 %"
            setpoints = "alicat"
            port = "/dev/no-such-port"
            [[mfc]]
            name = "Argon"
            gas = "Ar"
            full_scale = "2 slm"
            tolerance_of_reading = "1 %"
            """);

    @ParameterizedTest
    @ValueSource(strings = {"50%", "50%FS", "100sccm", "0.1slm", "100"})
    void aPerfectAlicatPassesAtItsSetpoint(String setpoint) {
        Result result = measured(91.6150, "mfc=N2-1 setpoint=" + setpoint);

        assertThat(result.method()).isEqualTo("rate-of-rise");
        assertThat(result.gas()).isEqualTo("N2");
        assertThat(result.tolerancePercent()).isEqualTo(1.2);
        assertThat(result.errorPercent()).isCloseTo(0, within(1e-4));
        assertThat(result.verdict()).isEqualTo("pass");
        assertThat(result.warnings()).isEmpty();
        assertThat(Json.tree(result).get("setpoint"))
                .hasToString(
                        "{\"value\":100.0,\"unit\":\"sccm\",\"reference_conditions\":\"25 °C and 101.325 kPa\",\"percent_of_full_scale\":50.0}");
        assertThat(Json.tree(result).at("/mfc_flow/value").doubleValue()).isCloseTo(100, within(1e-4));
    }

    @Test
    void theSetpointAndTheFlowAreInTheMfcsOwnUnit() throws IOException {
        Result result = measured(505, "mfc=Argon setpoint=500sccm");

        assertThat(result.setpoint()).isEqualTo(new Conformity.Setpoint(0.5, "slm", "0 °C and 101.325 kPa", 25));
        assertThat(result.mfcFlow().value()).isCloseTo(0.505, within(1e-9));
        assertThat(Json.read(Json.write(result), Result.class).conformity()).isEqualTo(result.conformity());
    }

    @Test
    void nominalKeepsItsMeaningAndSaysWhatWasProbablyMeant() {
        Result result = measured(91.6150, "mfc=N2-1 nominal=100sccm");

        assertThat(result.errorPercent()).isCloseTo(-8.385, within(1e-3));
        assertThat(result.verdict()).isEqualTo("fail");
        assertThat(result.setpoint()).isNull();
        assertThat(result.mfcFlow().value()).isCloseTo(100, within(1e-4));
        assertThat(result.warnings())
                .containsExactly(
                        "--nominal is at 0 °C and 101.325 kPa, but the sccm of N2-1 is at 25 °C and 101.325 kPa, where this flow is 109.15 sccm. If the MFC is set to 100 sccm, give --setpoint 100sccm instead.",
                        "An error near -8.4 % usually means that the MFC is sound, and that its sccm is at the reference temperature 25 °C. --nominal is at 0 °C. Give --setpoint instead.");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                " 92.0 | gas=N2 nominal=100sccm            | near -8.4 % | Describe the MFC in the config, with reference_temperature = \"25 °C\"",
                " 93.2 | gas=N2 nominal=0.1slm             | near -6.8 % | \"20 °C\"",
                "916   | mfc=Argon setpoint=50%            | near -8.4 % | Check the MFC's label",
                "100   | mfc=N2-1 setpoint=50%             | near +9.2 % | reference_temperature = \"0 °C\"",
                "100   | mfc=N2-l gas=N2 nominal=100sccm   | no [[mfc]] named \"N2-l\". Did you mean N2-1? | drift record",
                "100   | mfc=argon gas=Ar                  | Did you mean Argon? | as it was typed",
                "100   | mfc=Chamber-B gas=N2              | The config has N2-1, Argon. | as it was typed",
                "100   | mfc=Argon gas=N2 nominal=100sccm  | has Ar, not N2 | tolerance and its unit are not used"
            })
    void warns(double sccm, String options, String cause, String cure) {
        assertThat(measured(sccm, options).warnings())
                .singleElement()
                .asString()
                .contains(cause, cure);
    }

    @ParameterizedTest
    @CsvSource({
        "100, gas=N2 nominal=100sccm",
        "89, gas=N2 nominal=100sccm",
        "95, gas=N2 nominal=100sccm",
        "91.6, gas=N2 nominal=74.358umol/s",
        "100, mfc=N2-1 nominal=74.358umol/s",
        "100, mfc=Argon nominal=100sccm",
        "100, mfc=Line-7 gas=N2"
    })
    void doesNotWarn(double sccm, String options) {
        assertThat(measured(sccm, options).warnings()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "setpoint=50%                           | --setpoint needs --mfc. The config has N2-1, Argon.",
                "mfc=N2-2 setpoint=50%                  | Did you mean N2-1?",
                "mfc=N2-2                               | give --gas",
                "nominal=100sccm                        | Or name an MFC with --mfc",
                "mfc=N2-1 setpoint=101%                 | 100 % of its full scale, which is 200 sccm",
                "mfc=N2-1 setpoint=0                    | outside the range",
                "mfc=N2-1 setpoint=-5%                  | outside the range",
                "mfc=N2-1 setpoint=half                 | as in 50% or 100sccm",
                "mfc=N2-1 setpoint=1umol/s              | is not a setpoint",
                "mfc=N2-1 setpoint=50% nominal=100sccm  | Leave out one of them",
                "mfc=N2-1 setpoint=50% gas=Ar           | has N2, not Ar"
            })
    void refuses(String options, String message) {
        assertThatThrownBy(() -> request(options))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aBoxWithoutConfiguredMfcsComparesANewNameWithItsJournal(@TempDir Path folder) {
        try (var journal = new Journal(folder)) {
            journal.add(measured(100, "mfc=Line-7 gas=N2 nominal=100sccm"), "");
        }
        Function<String, List<String>> warnings = name ->
                NewMfcName.warnings(request("gas=N2 nominal=100sccm mfc=" + name), new JournalReader(folder), true);

        assertThat(warnings.apply("Lien-7")).singleElement().asString().endsWith("Did you mean Line-7?");
        assertThat(warnings.apply("Line-7")).isEmpty();
        assertThat(warnings.apply("Chamber-B")).isEmpty();
    }

    @Test
    void aRecordingNamesItsGas(@TempDir Path folder) throws IOException {
        Path recording = Files.writeString(
                folder.resolve("own.csv"), "time_s,stage,open_valves,gas\n0,fill,inlet,\"5% SiH4, Ar\"\n");
        Path other = Files.writeString(folder.resolve("other.csv"), "time_s,gas\n0,1\n\"");

        assertThat(Recording.gasOf(recording)).contains("5% SiH4, Ar");
        assertThat(Recording.gasOf(other)).isEmpty();
    }

    private static Request request(String options) {
        return MfcRequests.parse(Request.Text.ofOptions((Object[]) options.split("[ =]")), CONFIG);
    }

    private static Result measured(double sccm, String options) {
        double molPerS = sccm * MOL_PER_S_PER_SCCM;
        Budget flow = Budget.ofFactors(molPerS, List.of()).plus("volume", 1e-4 * molPerS);
        return Result.of(
                request(options),
                new Finding(Optional.of(flow), List.of(), List.of(), Map.of()),
                new Result.Origin("id", true, new Run.Ending(Optional.empty(), 0), Optional.empty()));
    }
}
