package org.flowverifier.controller.wiring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.function.Supplier;
import org.flowverifier.controller.Rigs;
import org.flowverifier.controller.result.Request;
import org.flowverifier.controller.result.Result;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.NullSource;
import org.junit.jupiter.params.provider.ValueSource;

/** On the ideal plant. {@link FieldTest} has the realistic one. */
@Tag("long")
class SequenceTest {
    @ParameterizedTest
    @CsvSource({"N2, 50", "SF6, 100", "Xe, 163", "He, 163", "CO2, 80"})
    void verifiesAnMfcWithinThirtySeconds(String gas, double sccm) {
        var bench = new Bench(gas, sccm + " sccm", 1.008 * sccm, Rigs.BARE_TUBE);
        assertThat(bench.log.stages)
                .containsExactly("settle", "leak-check", "fill", "settle", "leak-recheck", "review", "pump-out");
        assertThat(bench.result.verdict()).isEqualTo("pass");
        assertThat(bench.result.errorPercent()).isCloseTo(0.8, within(0.015));
        assertThat(bench.result.lostSamples()).isZero();
        assertThat(bench.timeS).isLessThan(30);
        assertThat(bench.everOpenInFill).containsExactly("inlet");
        assertThat(bench.open).isEmpty();
        assertThat(bench.lastPa).isLessThan(10_200);
    }

    @Test
    void theSameSeedGivesTheSameResult() {
        Supplier<Result> run = () -> new Bench("Ar", "20 sccm", 20, Rigs.BARE_TUBE).result;
        assertThat(run.get())
                .usingRecursiveComparison()
                .ignoringFields("subject.id", "subject.time")
                .isEqualTo(run.get());
    }

    @ParameterizedTest
    @ValueSource(doubles = {2, 70, 900})
    void sizesTheFlowItselfWithoutANominal(double sccm) {
        var bench = new Bench("N2", null, sccm, Rigs.PARTITIONED);
        assertThat(bench.log.stages).startsWith("settle", "evacuate", "probe", "evacuate", "settle");
        assertThat(bench.result.flow().sccm()).isCloseTo(sccm, withinPercentage(0.015));
        assertThat(bench.result.verdict()).isNull();
    }

    /** The paper's limit for xenon in the first vessel is 163 sccm. */
    @ParameterizedTest
    @CsvSource({"150, 375.55e-6", "180, 3002.3e-6", "1300, 3002.3e-6"})
    void opensThePartitionForAFlowThatWouldOverheatTheFirstVessel(double sccm, double volumeM3) {
        var bench = new Bench("Xe", sccm + " sccm", sccm, Rigs.PARTITIONED);
        assertThat(bench.detail("volume_m3")).isCloseTo(volumeM3, within(1e-12));
        assertThat(bench.result.flow().sccm()).isCloseTo(sccm, withinPercentage(0.015));
    }

    @Test
    void measuresAHundredthOfAnSccmAndSubtractsItsLeak() {
        var bench = new Bench(
                "N2",
                "0.01 sccm",
                0.01,
                Rigs.BARE_TUBE,
                "[simulator]\nleak = '1e-10 mol/s'\npressure_noise = '0.01 Pa'");
        assertThat(bench.result.valid()).isTrue();
        assertThat(bench.detail("leak_mol_s")).isCloseTo(1e-10, withinPercentage(1));
        assertThat(bench.result.flow().sccm()).isCloseTo(0.01, withinPercentage(0.02));
    }

    @Test
    void refusesALeakAboveItsLimit() {
        Result result = new Bench("N2", "10 sccm", 10, Rigs.BARE_TUBE, "[simulator]\nleak = '0.3 sccm'").result;
        assertThat(result.problems()).singleElement().asString().contains("leak");
        assertThat(result.verdict()).isNull();
    }

    @Test
    void stopsEarlyOnlyWhenMoreDataWouldNotHelp() {
        var quiet = new Bench("N2", "10 sccm", 10, Rigs.BARE_TUBE, "[simulator]\npressure_noise = '0.01 Pa'");
        var noisy = new Bench("N2", "10 sccm", 10, Rigs.BARE_TUBE, "[simulator]\npressure_noise = '0.5 Pa'");
        assertThat(quiet.detail("fit_duration_s")).isLessThan(10);
        assertThat(noisy.detail("fit_duration_s")).isGreaterThan(20);
        assertThat(noisy.result.relativeExpandedUncertainty())
                .isCloseTo(quiet.result.relativeExpandedUncertainty(), withinPercentage(3));
    }

    @ParameterizedTest
    @CsvSource({"1, 1, 0", "40, 40, 0", "600, 230, 1"})
    void fitsTheDurationThatIsAskedForIfItCan(int askedS, double fittedS, int warnings) {
        Request request = Request.Text.of(
                        "rate-of-rise", Request.MEASURE, "gas", "N2", "nominal", "100 sccm", "duration", askedS + " s")
                .parse();
        var bench = new Bench(request, 100, Rigs.ideal(Rigs.BARE_TUBE, "gauge_position = '1.547 m'"));
        assertThat(bench.result.valid()).isTrue();
        assertThat(bench.detail("fit_duration_s")).isCloseTo(fittedS, withinPercentage(3));
        assertThat(bench.result.warnings()).hasSize(warnings);
    }

    @Test
    void anMfcStuckWideOpenEndsItsFillNormallyAndFails() {
        var bench = new Bench("N2", "100 sccm", 5000, Rigs.BARE_TUBE);
        assertThat(bench.result.fault()).isNull();
        assertThat(bench.highestPa).isBetween(100e3, 120e3);
        assertThat(bench.result.verdict()).isEqualTo("fail");
        assertThat(bench.result.flow().sccm())
                .isCloseTo(5000, withinPercentage(100 * bench.result.relativeExpandedUncertainty()));
        assertThat(bench.result.warnings()).anyMatch(warning -> warning.contains("validated"));
    }

    @ParameterizedTest
    @NullSource
    @ValueSource(strings = "100 sccm")
    void aFillTooFastToFitIsInvalidButSafe(String nominal) {
        var bench = new Bench("He", nominal, 60_000, Rigs.BARE_TUBE);
        assertThat(bench.result.fault()).isNull();
        assertThat(bench.result.valid()).isFalse();
        assertThat(bench.highestPa).isLessThan(120e3);
    }

    /** Water boils at 3170 Pa at 25 °C. */
    @Test
    void aFillStaysBelowCondensation() {
        var bench = new Bench("H2O", "100 sccm", 100, Rigs.BARE_TUBE, "[simulator]\nwall_temperature = '25 °C'");
        assertThat(bench.detail("end_pressure_Pa")).isBetween(2000.0, 0.8 * 3170);
        assertThat(bench.result.flow().sccm()).isCloseTo(100, withinPercentage(0.03));
    }

    @Test
    void readsThroughEachSensorsOwnCalibration() {
        var bench = new Bench("N2", "100 sccm", 100, Rigs.BARE_TUBE, """
                [pressure_gauge]
                full_scale = "100 Torr"
                zero = "-40 Pa"
                gain = 1.02
                curvature = -0.01
                [thermometer]
                reference_resistor = "3902.7 ohm"
                sensors = [{r0 = "100.4 ohm", a = 3.92e-3}, {r0 = "99.8 ohm", b = -6e-7}]
                [simulator]
                wall_temperature = "-10 °C"
                """);
        assertThat(bench.detail("wall_temperature_K")).isCloseTo(263.15, within(0.002));
        assertThat(bench.result.flow().sccm()).isCloseTo(100, withinPercentage(0.01));
    }
}
