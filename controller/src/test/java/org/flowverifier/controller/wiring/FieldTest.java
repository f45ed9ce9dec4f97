package org.flowverifier.controller.wiring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Set;
import org.flowverifier.controller.Rigs;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.result.Request;
import org.flowverifier.metrology.units.Constants;
import org.flowverifier.simulator.Plant;
import org.flowverifier.simulator.rateofrise.TubePlant;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The whole controller on the built-in plant with its imperfections. The plant's mean flow is the truth. */
@Tag("long")
class FieldTest {
    private static final String LONG_TUBE =
            Rigs.BARE_TUBE.replace("375.55(4) mL", "3.0000(3) L").replace("3.66", "29.26");
    private static final String STEADY = "[simulator]\nflow_wander = '0 %'\n";

    @ParameterizedTest
    @CsvSource({"0, 1", "29.26, -1", "5, 1"})
    void aKnownGaugePositionCorrectsTheViscousDrop(double positionM, int sign) {
        Bench bench = run("N2", 600, LONG_TUBE + "gauge_position = '" + positionM + " m'\n" + STEADY);
        assertThat(sign * bench.detail("viscous_correction_percent")).isGreaterThan(0.1);
        assertThat(bench.result.flow().sccm()).isCloseTo(600, withinPercentage(0.015));
        assertThat(bench.result.warnings()).isEmpty();
    }

    @Test
    void anUnknownGaugePositionIsCoveredAndWarnedOf() {
        Bench bench = run("N2", 600, LONG_TUBE + STEADY, "duration", "10 s");
        assertThat(bench.result.details()).doesNotContainKey("viscous_correction_percent");
        assertThat(1 - bench.result.flow().sccm() / 600).isBetween(5e-4, bench.result.relativeExpandedUncertainty());
        assertThat(bench.result.warnings()).anyMatch(warning -> warning.contains("gauge_position"));
    }

    /** Eight tubes side by side have a 64th of the drop of one that is as long as all of them. */
    @Test
    void parallelTubesHaveLessOfADrop() {
        String rig = LONG_TUBE + "gauge_position = '0 m'\nbase_pressure = '9 kPa'\n";
        Bench series = run("N2", 300, rig + STEADY, "duration", "30 s");
        Bench parallel = run("N2", 300, rig + "parallel_tubes = 8\n" + STEADY, "duration", "30 s");
        assertThat(series.detail("viscous_correction_percent") / parallel.detail("viscous_correction_percent"))
                .isBetween(45.0, 70.0);
        assertThat(parallel.result.flow().sccm()).isCloseTo(300, withinPercentage(0.01));
    }

    @Test
    void aTighterTargetTakesLongerAndIsReached() {
        String rig = Rigs.BARE_TUBE + "[simulator]\nflow_wander = '0.1 %'";
        Bench loose = run("N2", 100, rig, "target-uncertainty", "0.3 %");
        Bench tight = run("N2", 100, rig, "target-uncertainty", "0.05 %");
        assertCovers(loose, 100, 0.003);
        assertCovers(tight, 100, 0.0005);
        assertThat(loose.timeS).isLessThan(20);
        assertThat(tight.timeS).isGreaterThan(50);
        assertThat(tight.detail("flow_wander_percent")).isCloseTo(0.1, withinPercentage(25));
        assertThat(tight.detail("flow_wander_time_s")).isBetween(0.25, 1.0);
    }

    @Test
    void aTargetThatCannotBeReachedNamesTheTerm() {
        assertThat(run("N2", 100, Rigs.BARE_TUBE + STEADY, "target-uncertainty", "0.01 %")
                        .result
                        .warnings())
                .singleElement()
                .asString()
                .contains("at best", "thermal model");
        assertThatThrownBy(() -> run("N2", 100, Rigs.BARE_TUBE, "target-uncertainty", "0.1 %", "duration", "9 s"))
                .hasMessageContaining("Leave out either");
    }

    @Test
    void aVesselThatIsSoonFullIsFilledAgain() {
        Bench bench = run("N2", 160, Rigs.BARE_TUBE.replace("120", "16") + "gauge_position = '1.55 m'");
        assertThat(bench.detail("fills")).isGreaterThan(1);
        assertCovers(bench, 160, 0.0006);
        assertThat(bench.highestPa).isLessThan(16e3);
    }

    @Test
    void aVesselIsPumpedNoFurtherThanItsRunNeeds() {
        assertThat(run("N2", 100, Rigs.BARE_TUBE).log.stages).doesNotContain("evacuate");
        assertThat(run("N2", 5, Rigs.BARE_TUBE + STEADY).pressureBeforeFillPa).isBetween(1000.0, 3000.0);
        assertThat(run("N2", 100, Rigs.BARE_TUBE + "base_pressure = '500 Pa'").pressureBeforeFillPa)
                .isBetween(400.0, 600.0);
    }

    /** The wall takes over 0.1 % of the flow at 9 kPa. Only ammonia is known to stick. */
    @ParameterizedTest
    @ValueSource(strings = {"NH3", "CO2"})
    void aGasThatSticksIsFilledHigherAndCovered(String gas) {
        Bench bench = run(gas, 100, Rigs.BARE_TUBE + "gauge_position = '1.55 m'\n" + STEADY + "adsorption = 1.5");
        assertCovers(bench, 100, 0.003);
        assertThat(bench.highestPa).isGreaterThan(35e3);
        assertThat(bench.result.budget().get(0).source()).isEqualTo("adsorption");
    }

    /** With the inlet the slower valve, trapped gas bursts in. */
    @ParameterizedTest
    @CsvSource({"110, 30", "40, 40"})
    void aChambersValveDelaysAreReadFromThePressure(int openingMs, int shuttingMs) {
        Bench bench = run(
                "Ar",
                800,
                Rigs.CHAMBER + "[simulator]\nconvection = 0.4\npressure_noise = '0.03 Pa'\nopening_delay = '"
                        + openingMs + " ms'\nshutting_delay = '" + shuttingMs + " ms'");
        assertCovers(bench, 800, 0.0008);
        assertThat(1e3 * bench.detail("inlet_opening_delay_s")).isCloseTo(openingMs, within(6.0));
        assertThat(1e3 * bench.detail("inlet_shutting_delay_s")).isCloseTo(shuttingMs, within(6.0));
    }

    /** The 60 ms are 1.2 % of the gas that counts. */
    @Test
    void aChambersInletThatOnceShutsLateIsTimedByItsKink() {
        Config config = Rigs.config(Rigs.CHAMBER, STEADY, "pressure_noise = '0.03 Pa'");
        Request request = request("Ar", 800, "duration", "4 s");
        TubePlant chamber = Bench.tubes(config, request.gas(), 800);
        double[] openS = {0, 0};
        Plant sticking = (durationS, open) -> {
            openS[0] = open.contains("inlet") ? openS[0] + durationS : 0;
            openS[1] = openS[0] > 2 ? 0.06 : openS[1] - durationS;
            return chamber.step(durationS, openS[1] > 0 ? Set.of("inlet") : open);
        };
        assertCovers(new Bench(request, config, sticking), 800, 0.002);
    }

    @ParameterizedTest
    @CsvSource({"tube, 100, 9, 1.01", "tube, 100, 9, 0.9", "chamber, 800, 22, 1.01", "chamber, 800, 22, 0.9"})
    void aStepInAWanderingFlowIsInvalid(String vessel, double sccm, double atS, double factor) {
        Config config = Rigs.config(vessel.equals("tube") ? Rigs.BARE_TUBE : Rigs.CHAMBER);
        Request request = request("N2", sccm);
        TubePlant plant = Bench.tubes(config, request.gas(), sccm);
        double[] timeS = {0};
        Plant stepping = (durationS, open) -> {
            timeS[0] += durationS;
            plant.connect(request.gas(), sccm * Constants.MOL_PER_S_PER_SCCM * (timeS[0] > atS ? factor : 1));
            return plant.step(durationS, open);
        };
        assertThat(new Bench(request, config, stepping).result.problems().toString())
                .contains("not steady");
    }

    private static void assertCovers(Bench bench, double sccm, double widest) {
        assertThat(bench.result.problems()).isEmpty();
        assertThat(bench.result.relativeExpandedUncertainty())
                .isBetween(Math.abs(bench.result.flow().sccm() / sccm - 1), widest);
    }

    private static Bench run(String gas, double sccm, String config, Object... options) {
        return new Bench(request(gas, sccm, options), sccm, Rigs.config(config));
    }

    private static Request request(String gas, double sccm, Object... options) {
        return Rigs.request(gas, sccm + " sccm").with(options).parse();
    }
}
