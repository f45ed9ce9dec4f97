package org.flowverifier.controller.wiring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.flowverifier.controller.Rigs;
import org.flowverifier.controller.calibration.Calibration;
import org.flowverifier.controller.calibration.Calibrations;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.config.GaugeConfig;
import org.flowverifier.controller.loop.Acquisition;
import org.flowverifier.controller.loop.Fault;
import org.flowverifier.controller.loop.Instrument;
import org.flowverifier.controller.loop.Run;
import org.flowverifier.controller.loop.Sample;
import org.flowverifier.controller.loop.Sequence;
import org.flowverifier.controller.result.Request;
import org.flowverifier.controller.result.Result;
import org.flowverifier.controller.service.SelfTest;
import org.flowverifier.controller.service.Watcher;
import org.flowverifier.drivers.Valve;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.simulator.InjectedFault;
import org.flowverifier.simulator.Plant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The whole box with an emulated INFICON CDG in place of the analog gauge. */
class InficonCdgTest {
    private static final String CDG = "[pressure_gauge]\nmake = 'inficon-cdg'\nport = '/dev/ttyUSB0'\n";
    /** A calibrated gauge, so that its own uncertainty hides nothing. */
    private static final String CALIBRATED = CDG + "uncertainty = '0.01 %'\n";

    private static final String STORED = "2026-03-04T10:15:00Z";

    @Test
    void theDefaultRangeCoversTheRigAndTheBudgetHasTheGaugesSteps() {
        GaugeConfig tube = Rigs.config(Rigs.TUBE, CDG).gauge();
        GaugeConfig chamber = Rigs.config(Rigs.CHAMBER, CALIBRATED).gauge();

        assertThat(tube.calibration().fullScalePa()).as("1000 Torr").isCloseTo(133_322.368, within(1e-3));
        assertThat(chamber.calibration().fullScalePa()).as("100 Torr").isCloseTo(13_332.237, within(1e-3));
        assertThat(tube.uncertaintyPa()).isCloseTo(4.1663 / Math.sqrt(12), within(1e-4));
        assertThat(chamber.relativeUncertainty()).isCloseTo(Math.hypot(1e-4, 3e-4), within(1e-12));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "make = 'inficon' | is not one of analog, inficon-cdg",
                "make = 'inficon-cdg' | pressure_gauge.port: missing",
                "port = '/dev/ttyUSB0' | belongs to the make \"inficon-cdg\"",
                "make = 'inficon-cdg'; port = 'ttyUSB0' | must be the full path",
                "make = 'inficon-cdg'; port = '/dev/ttyUSB0'; divider = 5 | belongs to the make \"analog\"",
                "make = 'inficon-cdg'; port = '/dev/ttyUSB0'; full_scale = '1000 mbar' | ranged in mbar is not supported"
            })
    void aBadSectionIsRefused(String keys, String cause) {
        assertThatThrownBy(() -> Rigs.config(Rigs.TUBE, "[pressure_gauge]", keys.replace("; ", "\n")))
                .hasMessageContaining(cause);
    }

    @ParameterizedTest
    @ValueSource(strings = {Rigs.PISTON, Rigs.TANK})
    void otherMethodsAreRefused(String rig) {
        assertThatThrownBy(() -> Rigs.config(rig, CDG)).hasMessageContaining("serves only rate of rise");
    }

    /** At 1000 sccm the pressure rises by 80 Pa, or 19 steps, in the time for which the adapter may hold a frame. */
    @ParameterizedTest
    @CsvSource({"100, 1", "1000, 2", "1000, 3"})
    void aFlowIsValidAndWithinItsUncertainty(double sccm, int seed) {
        Result result = measure(sccm, seed);

        assertThat(result.problems()).isEmpty();
        assertThat(result.lostSamples()).isZero();
        assertThat(result.relativeExpandedUncertainty()).isLessThan(0.005);
        assertThat(result.flow().sccm()).isCloseTo(sccm, within(sccm * result.relativeExpandedUncertainty()));
    }

    @Test
    void aSeedRepeats() {
        assertThat(measure(1000, 4).flow()).isEqualTo(measure(1000, 4).flow());
    }

    @ParameterizedTest
    @CsvSource({
        "unplugged-gauge, hardware, the port has gone",
        "cold-gauge, hardware, warming up",
        "gauge-error, hardware, reports an error",
        "wrong-gauge-range, hardware, full scale of 10000 Torr",
        "wrong-gauge-unit, hardware, is set to mbar",
        "stalled-converter, stale-data, sends no readings",
        "gauge-over-range, over-range, past its full scale",
        "gauge-under-range, under-range, far below zero"
    })
    void aFaultShutsTheValvesAndAResetAfterItsCureClearsIt(String label, String code, String cause) {
        Config config = Rigs.config(Rigs.TUBE, CDG, "[simulator]\nfault_time = '1 s'\nfault = '" + label + "'");
        var hardware = (SimulatedHardware) SimulatedHardware.unpaced(config);
        hardware.emulators().setGaugeFault(label, false, 1.5);
        Stream.of(InjectedFault.values()).forEach(fault -> hardware.emulators().cure(fault, 1.5));
        try (var acquisition = new Acquisition(hardware, new Instrument() {}, 120e3)) {
            var run = new Run(pumpingForTwoSeconds(), sample -> {}, sample -> {});
            acquisition.submit(run);
            acquisition.start();

            Fault fault = acquisition.awaitEnd(run).fault().orElseThrow();
            assertThat(fault.code()).isEqualTo(code);
            assertThat(fault.message()).contains(cause);
            assertThat(acquisition.live().openValves()).isEmpty();

            await().pollInterval(Duration.ofMillis(1)).until(() -> acquisition.cycles() > 1600);
            acquisition.reset();
            assertThat(acquisition.fault()).isEmpty();
            assertThat(acquisition.live().pressurePa()).isBetween(0.0, 9000.0);
        }
    }

    @Test
    void theSelfTestPassesAndNamesTheGauge() {
        Config config = Rigs.config(Rigs.TUBE, CDG);
        SelfTest.Report report =
                SelfTest.alone(config, Rigs.request("N2", null), SimulatedHardware.unpaced(config), Watcher.NOBODY);

        assertThat(report.passed()).as(report.toString()).isTrue();
        assertThat(report.checks().toString()).contains("The INFICON CDG on /dev/ttyUSB0 sends frames");
    }

    /** The gauge reports 10 Pa as two steps, or 8.3 Pa, and never anything else. */
    @Test
    void aZeroIsNoSurerThanTheGaugesSteps() {
        Request zero = Request.Text.of("rate-of-rise", "zero", "gas", "N2").parse();
        var bench = new Bench(zero, 0, Rigs.config(Rigs.TUBE, CDG, "[simulator]\ngauge_zero = '10 Pa'"));

        assertThat(bench.detail("zero_Pa")).isCloseTo(10, within(2 * bench.detail("u_zero_Pa")));
        assertThat(bench.detail("u_zero_Pa")).isLessThan(1.5);
    }

    /**
     * The gauge shows 0 or 10 steps throughout. In the tube at 296 K, a step of 4.17 Pa is 6.4e-7 mol. The difference of two
     * readings hides that over √6, which in 20 s is 1.3e-8 mol/s.
     */
    @ParameterizedTest
    @ValueSource(doubles = {0, 41.7})
    void aLeakCheckWhoseReadingNeverChangesIsUncertainByOneStep(double shownPa) {
        Config config = Rigs.config(Rigs.TUBE, CDG);
        Plant emptyAndTight = (durationS, open) -> new Plant.Reading(shownPa, 296);
        Request check = Request.Text.of("rate-of-rise", "leak-check", "gas", "N2", "duration", "20 s")
                .parse();

        Calibration leak =
                new Bench(check, config, emptyAndTight).result.calibrated().get(0);

        assertThat(leak.standardUncertainty()).isCloseTo(1.3e-8, within(0.1e-8));
    }

    @Test
    void aStoredZeroAppliesOnlyToTheMakeThatItWasFoundFor() {
        Request zero = Request.Text.of("rate-of-rise", "zero", "gas", "N2").parse();
        Request check = Request.Text.of("rate-of-rise", "leak-check", "gas", "N2", "duration", "5 s")
                .parse();
        Config cdg = Rigs.ideal(Rigs.TUBE, CDG);
        Config analog = Rigs.ideal(Rigs.TUBE);
        Calibration ofCdg = new Bench(zero, 0, cdg).result.calibrated().get(0).foundBy("a", STORED);
        Calibration ofEarlierRelease =
                Calibration.of("zero", null, Estimate.of(0.5, 0.03), "Pa").foundBy("b", STORED);

        assertThat(new Bench(check, 0, cdg.with(new Calibrations(List.of(ofCdg, ofEarlierRelease))))
                        .result.calibrations())
                .containsExactly(ofCdg);
        assertThat(new Bench(check, 0, analog.with(new Calibrations(List.of(ofEarlierRelease, ofCdg))))
                        .result.calibrations())
                .containsExactly(ofEarlierRelease);
    }

    private static Result measure(double sccm, int seed) {
        Request request =
                Rigs.request("N2", sccm + " sccm").with("duration", "5 s").parse();
        return new Bench(request, sccm, Rigs.config(Rigs.TUBE, CALIBRATED, "[simulator]\nseed = " + seed)).result;
    }

    private static Sequence pumpingForTwoSeconds() {
        Set<Valve> open = Valve.setOf(Valve.VACUUM);
        return new Sequence() {
            @Override
            public boolean step(Sample sample) {
                return sample.timeS() < 2;
            }

            @Override
            public String stage() {
                return "pump";
            }

            @Override
            public Set<Valve> valves() {
                return open;
            }
        };
    }
}
