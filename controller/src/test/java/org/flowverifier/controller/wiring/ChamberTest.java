package org.flowverifier.controller.wiring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.flowverifier.controller.Rigs;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.result.Request;
import org.flowverifier.controller.result.Result;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The whole controller on the ideal built-in chamber, and on vessels with a stray volume. */
@Tag("long")
class ChamberTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "N2 | 5 | 0",
                "N2 | 2850 | 0",
                "Ar | 1500 | 0",
                "Ar | 1500 | 0.5",
                "He | 300 | 0",
                "SF6 | 500 | 0.25",
                "NF3 | 1000 | 0",
                "WF6 | 100 | 0",
                "5% SiH4, Ar | 700 | 0"
            })
    void relaxationServesAnyGas(String gas, double sccm, double convection) {
        var bench =
                bench(gas, sccm, Rigs.CHAMBER, "[simulator]\npressure_noise = '0.02 Pa'\nconvection = " + convection);
        assertThat(bench.result.problems()).isEmpty();
        assertThat(bench.log.stages)
                .endsWith(
                        "evacuate",
                        "settle",
                        "leak-check",
                        "short-fill",
                        "rest",
                        "fill",
                        "rest",
                        "settle",
                        "leak-recheck",
                        "review",
                        "evacuate",
                        "settle",
                        "evacuate",
                        "settle",
                        "leak-check",
                        "short-fill",
                        "rest",
                        "pump-out");
        assertThat(bench.result.flow().sccm()).isCloseTo(sccm, withinPercentage(0.05));
        assertThat(bench.result.details()).containsEntry("relaxation_forms_agree", convection == 0);
        assertThat(bench.highestPa).isLessThan(13_300);
    }

    /** The paper's Table 1, and its 0.5 % for a flow that is 2.8 % high uncorrected. */
    @ParameterizedTest
    @CsvSource({"5, 66.7", "300, 447.8", "2850, 2643.8"})
    void thePapersCurveStartsAtThePapersPressure(double sccm, double startPa) {
        var bench = bench("N2", sccm, Rigs.CHAMBER, "temperature_rise = 'zhang-2.83L'");
        assertThat(bench.log.stages).doesNotContain("rest");
        assertThat(bench.pressureBeforeFillPa).isBetween(0.9 * startPa, 1.1 * startPa);
        assertThat(bench.result.flow().sccm()).isCloseTo(sccm, withinPercentage(0.5));
        assertThat(bench.detail("uncorrected_flow_sccm") / bench.result.flow().sccm())
                .isCloseTo(1 + bench.detail("temperature_rise_K") / 298.15, within(2e-5));
    }

    @Test
    void thePapersCurveIsRefusedForAnotherGasAndBeyondItsEnd() {
        assertThatThrownBy(() -> bench("Ar", 100, Rigs.CHAMBER, "temperature_rise = 'zhang-2.83L'"))
                .hasMessageContaining("nitrogen alone");
        assertThat(bench("N2", 3300, Rigs.CHAMBER, "temperature_rise = 'zhang-2.83L'")
                        .result
                        .problems())
                .singleElement()
                .asString()
                .contains("outside its curve");
    }

    /** This nozzle needs 6.4 kPa to pass 100 sccm of nitrogen, so it unchokes near 3.4 kPa. */
    @ParameterizedTest
    @ValueSource(doubles = {100, 70})
    void theFitEndsBeforeTheNozzleUnchokes(double trueSccm) {
        var bench = new Bench(
                request("measure", "N2", 100, "duration", "5 min"),
                trueSccm,
                Rigs.ideal(Rigs.CHAMBER, "temperature_rise = 'zhang-2.83L'\nnozzle_diameter = '0.42 mm'"));
        assertThat(bench.result.problems()).isEmpty();
        assertThat(bench.detail("end_pressure_Pa")).isBetween(25 * trueSccm, 34 * trueSccm);
        assertThat(bench.result.flow().sccm()).isCloseTo(trueSccm, withinPercentage(0.1));
    }

    @ParameterizedTest
    @CsvSource({
        "tube, 0.05, N2, 50",
        "tube, 0.5, SF6, 100",
        "tube, 0.2, He, 5",
        "chamber, 0.05, Ar, 200",
        "chamber, 0.5, N2, 1000"
    })
    void aHiddenStrayVolumeIsFoundAndApplied(String vessel, double share, String gas, double sccm) {
        String rig = vessel.equals("tube") ? Rigs.BARE_TUBE : Rigs.CHAMBER;
        double strayMl = share * (vessel.equals("tube") ? 375.55 : 2830);
        String truth = "[simulator]\npressure_noise = '0.02 Pa'\nstray_volume = '" + strayMl + " mL'";
        var found = new Bench(request("stray-volume", gas, sccm, "mfc", "A 1"), sccm, Rigs.ideal(rig, truth));
        assertThat(found.result.problems()).isEmpty();
        assertThat(1e6 * found.detail("stray_volume_m3"))
                .isCloseTo(strayMl, within(2e6 * found.detail("u_stray_volume_m3")));
        Config config = Rigs.ideal(
                rig, "isolated = false", found.result.details().get("config").toString(), truth);
        Result result = new Bench(request("measure", gas, sccm, "mfc", "A 1"), sccm, config).result;
        assertThat(result.problems()).isEmpty();
        assertThat(result.flow().sccm()).isCloseTo(sccm, withinPercentage(0.1));
        assertThatThrownBy(() -> new Bench(request("measure", gas, sccm, "mfc", "A1"), sccm, config))
                .hasMessageContaining("calibrate stray-volume");
    }

    @Test
    void relaxationChecksATubesModel() {
        Config config = Rigs.ideal(Rigs.BARE_TUBE);
        Request request = request("measure", "Xe", 163, "relax", "yes");
        var right = new Bench(request, 163, config);
        assertThat(right.result.warnings()).isEmpty();
        assertThat(right.detail("relaxed_temperature_rise_K")).isCloseTo(0.595, within(0.02));
        assertThat(right.detail("relaxation_time_s") / right.detail("model_relaxation_time_s"))
                .isBetween(1.3, 1.7);
        Result wrong = new Bench(
                        request,
                        Rigs.ideal(Rigs.BARE_TUBE.replace("3.66 m", "5.5 m")),
                        Bench.tubes(config, request.gas(), 163))
                .result;
        assertThat(wrong.warnings()).singleElement().asString().contains("relaxed by");
        assertThat(wrong.flow().sccm()).isCloseTo(163, withinPercentage(100 * wrong.relativeExpandedUncertainty()));
    }

    private static Bench bench(String gas, double sccm, String... config) {
        return new Bench(request("measure", gas, sccm), sccm, Rigs.ideal(config));
    }

    private static Request request(String task, String gas, double sccm, Object... more) {
        return Request.Text.of("rate-of-rise", task, "gas", gas, "nominal", sccm + " sccm")
                .with(more)
                .parse();
    }
}
