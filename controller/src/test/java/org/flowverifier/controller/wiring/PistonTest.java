package org.flowverifier.controller.wiring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.flowverifier.controller.Rigs;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.loop.Fault;
import org.flowverifier.controller.loop.Hardware;
import org.flowverifier.controller.methods.internal.piston.SimulatedBellows;
import org.flowverifier.controller.result.Request;
import org.flowverifier.controller.result.Result;
import org.flowverifier.controller.service.Measurement;
import org.flowverifier.drivers.Board;
import org.flowverifier.drivers.audio.AudioDevice;
import org.flowverifier.realtime.Clock;
import org.flowverifier.simulator.MovingPlant;
import org.flowverifier.simulator.piston.BellowsPlant;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The whole controller on the built-in piston. */
@Tag("long")
class PistonTest {
    private double trueMolPerS;
    private double lastTurnsPerS;
    private boolean everJammed;
    private Set<String> open = Set.of();

    @ParameterizedTest
    @CsvSource({
        "N2, 13, 2000, 0.1",
        "Ar, 100, 1200, 0.04",
        "He, 1000, 400, 0.04",
        "SF6, 10000, 1200, 0.04",
        "N2, 100000, 1200, 0.04",
        "N2, 150000, 1200, 0.04"
    })
    void settlesAndMeasuresWithNoTuning(String gas, double pressurePa, int durationS, double withinPercent) {
        Result result = run(
                "backlash_turns = 0.1\nstart_pressure = '" + pressurePa + " Pa'",
                "measure",
                "gas",
                gas,
                "duration",
                durationS + " s");
        assertThat(result.problems()).isEmpty();
        assertThat(result.warnings()).isEmpty();
        assertThat(result.flow().molPerS()).isCloseTo(trueMolPerS, withinPercentage(withinPercent));
        assertThat(detail(result, "settling_time_s")).isLessThan(pressurePa >= 100 ? 60 : 200);
        assertThat(detail(result, "rms_difference_over_pressure")).isLessThan(1e-5);
    }

    @ParameterizedTest
    @ValueSource(doubles = {13, 132, 1310, 150_000})
    void fillsToWithinTwoPercent(double pressurePa) {
        Result result = run("", "measure", "gas", "N2", "duration", "60 s", "fill-pressure", pressurePa + " Pa");
        assertThat(detail(result, "pressure_Pa")).isCloseTo(pressurePa, withinPercentage(2));
    }

    @Test
    void findsThePressureForAFlowThroughAnUnknownLeak() {
        Result result = run(
                "conductance = '120 nL/s'", "measure", "gas", "Ar", "duration", "400 s", "target-flow", "3e-10 mol/s");
        assertThat(result.problems()).isEmpty();
        assertThat(trueMolPerS).isCloseTo(3e-10, withinPercentage(2));
    }

    @ParameterizedTest
    @CsvSource({"N2, fill-pressure, 159 kPa", "H2O, fill-pressure, 5 kPa", "N2, target-flow, 1e-7 mol/s"})
    void refusesAFillThatItCannotMake(String gas, String option, String value) {
        assertThat(run("", "measure", "gas", gas, option, value).fault().code()).isEqualTo(Fault.REFUSED);
    }

    @Test
    void repeatsAndEndsEachStrokeBeforeTheTravelDoes() {
        Result result = run("conductance = '500 nL/s'", "measure", "gas", "N2", "duration", "1 h", "repeats", 3);
        assertThat(result.problems()).isEmpty();
        assertThat((List<?>) result.details().get("strokes_mol_s")).hasSize(3);
        assertThat(result.warnings()).singleElement().asString().contains("travel");
        assertThat(detail(result, "displaced_m3")).isBetween(0.19e-6, 0.25e-6);
        assertThat(everJammed).isFalse();
    }

    @Test
    void takesTheUncertaintyOfTheGaugeInUse() {
        String ranges =
                "[pressure_gauge]\nuncertainty = '0.03 %'\nrange = [{full_scale = '1 kPa', uncertainty = '0.14 %', gain = 1.01}, {full_scale = '130 kPa'}]";
        Map.of("500 Pa", 14e-4, "5 kPa", 3e-4).forEach((pressure, share) -> {
            Result result =
                    run("start_pressure = '" + pressure + "'\n" + ranges, "measure", "gas", "N2", "duration", "400 s");
            assertThat(result.flow().molPerS()).isCloseTo(trueMolPerS, withinPercentage(0.04));
            assertThat(result.budget())
                    .filteredOn(term -> term.source().equals("gauge"))
                    .singleElement()
                    .satisfies(term ->
                            assertThat(term.relativeStandardUncertainty()).isCloseTo(share, withinPercentage(0.1)));
        });
    }

    @ParameterizedTest
    @CsvSource({
        "stalled-piston, 5, 857, piston-stall",
        "stalled-piston, 200, 857, piston-stall",
        "stalled-piston, 300, 13, piston-stall",
        "dead-encoder, 5, 857, encoder",
        "dead-encoder, 200, 857, encoder",
        "dead-encoder, 300, 13, encoder",
        "limit-switch, 200, 857, limit-switch",
        "dead-home-switch, 0, 857, piston-stall",
        "saturated-differential, 0, 857, differential-range",
        "saturated-differential, 200, 857, differential-range",
        "motor-driver-reset, 200, 857, hardware",
        "overheated-motor-driver, 200, 857, hardware",
        "spi-error, 200, 857, hardware",
        "emergency-stop, 200, 857, valve-power",
        "stalled-converter, 200, 857, stale-data"
    })
    void aFaultEndsSafelyWithItsCause(String fault, int atS, int pressurePa, String code) {
        Result result = run(
                "fault = '" + fault + "'\nfault_time = '" + atS + " s'\nstart_pressure = '" + pressurePa + " Pa'",
                "measure",
                "gas",
                "N2");
        assertThat(result.fault().code()).isEqualTo(code);
        assertThat(result.flow()).isNull();
    }

    @ParameterizedTest
    @ValueSource(strings = {"conductance = '3 uL/s'\nstart_pressure = '13 Pa'", "valve_kick = '0.3 %'"})
    void theEndOfTravelIsAFaultShortOfTheStop(String truth) {
        assertThat(run(truth, "measure", "gas", "N2").fault().code()).isEqualTo("end-of-travel");
        assertThat(everJammed).isFalse();
    }

    @Test
    void anEncoderThatLosesAFewCountsIsNamed() {
        assertThat(run("fault = 'dead-encoder'\nfault_time = '1250 s'", "measure", "gas", "N2", "duration", "1200 s")
                        .fault()
                        .code())
                .isEqualTo("encoder");
    }

    @Test
    void aSlowPistonTakesUpItsBacklashBeforeItRecords() {
        Result result = run("backlash_turns = 0.1\nconductance = '8 nL/s'", "measure", "gas", "N2", "duration", "1 h");
        assertThat(result.problems()).isEmpty();
        assertThat(result.flow().molPerS()).isCloseTo(trueMolPerS, withinPercentage(0.04));
    }

    @Test
    void outgassingIsFoundThroughALargeLeakAndNotInAMinute() {
        assertThat(detail(
                        run("outgassing = '1e-15 mol/s'\nconductance = '500 nL/s'", "outgassing", "gas", "H2"),
                        "outgassing_mol_s"))
                .isCloseTo(1e-15, withinPercentage(3));
        assertThat(run("", "outgassing", "gas", "H2", "duration", "1 min").problems())
                .singleElement()
                .asString()
                .contains("longer");
    }

    @Test
    void aDeadPumpIsNamed() {
        assertThat(run("fault = 'dead-pump'", "measure", "gas", "N2", "fill-pressure", "1 kPa")
                        .fault()
                        .code())
                .isEqualTo("pump-failure");
    }

    @Test
    void aBlockedLeakGivesNoFlow() {
        Result result = run("conductance = '0 nL/s'", "measure", "gas", "N2", "duration", "300 s");
        assertThat(result.problems()).isNotEmpty();
        assertThat(result.fault()).isNull();
    }

    @ParameterizedTest
    @ValueSource(ints = {100, 10_000, 150_000})
    void findsTheDeadVolumeAtAnyPressure(int pressurePa) {
        Result result = run(
                "dead_volume = '12.9 mL'\nbacklash_turns = 0.1\nstart_pressure = '" + pressurePa + " Pa'",
                "dead-volume",
                "gas",
                "N2");
        assertThat(detail(result, "dead_volume_m3")).isCloseTo(12.9e-6, withinPercentage(0.3));
    }

    @Test
    void findsTheOutgassingBesideADriftAsLarge() {
        Result result = run("outgassing = '1.3e-15 mol/s'\nhourly_drift = '-0.7 mPa'", "outgassing", "gas", "H2");
        assertThat(detail(result, "outgassing_mol_s")).isCloseTo(1.3e-15, withinPercentage(2));
        assertThat(detail(result, "zero_drift_Pa_s"))
                .isCloseTo(-0.7e-3 / 3600, within(2 * detail(result, "u_zero_drift_Pa_s")));
    }

    /** The program hangs, but its heartbeat somehow goes on. */
    @Test
    void theChipStopsByItselfWithinASecond() {
        Config config = Rigs.config(Rigs.PISTON);
        try (Hardware hardware = hardware(config, SimulatedBellows.builtIn(config))) {
            Board board = hardware.board();
            board.watchdog().start(0);
            board.piston().start();
            for (long tenths = 1; tenths < 100; tenths++) {
                hardware.clock().sleepUntil(tenths * 100_000_000);
                board.watchdog().feed(tenths * 100_000_000);
                if (tenths == 10) {
                    board.piston().setHome();
                    board.piston().move(1.5);
                }
            }
            board.piston().poll();
            assertThat(board.piston().turns()).isCloseTo(1.5, within(0.001));
            assertThat(lastTurnsPerS).isZero();
        }
    }

    /** However the run goes, the valves end shut and the piston still. */
    private Result run(String truth, String task, Object... options) {
        Config config = Rigs.config(Rigs.PISTON, "[simulator]", truth);
        Request request = Request.Text.of("piston", task, options).parse();
        BellowsPlant bellows = SimulatedBellows.builtIn(config);
        bellows.connect(request.gas(), Optional.empty(), Optional.empty());

        Result result = Measurement.alone(config, request, new Lingering(hardware(config, bellows)), new Rigs.Log());
        assertThat(open).isEmpty();
        assertThat(lastTurnsPerS).isZero();
        return result;
    }

    private Hardware hardware(Config config, BellowsPlant bellows) {
        MovingPlant watched = (durationS, valves, turnsPerS) -> {
            MovingPlant.Reading reading = bellows.step(durationS, valves, turnsPerS);
            trueMolPerS =
                    valves.isEmpty() && turnsPerS > 0 && turnsPerS < 0.05 ? bellows.outflowMolPerS() : trueMolPerS;
            lastTurnsPerS = turnsPerS;
            everJammed |= reading.jammed();
            open = valves;
            return reading;
        };
        return new SimulatedHardware(
                config, () -> new SimulatedBellows(config, watched, false), Double.POSITIVE_INFINITY);
    }

    private static double detail(Result result, String name) {
        assertThat(result.details()).as("%s", result.problems()).containsKey(name);
        return ((Number) result.details().get(name)).doubleValue();
    }

    /** Lets time run on for a while after the run, as it would on a box. */
    private record Lingering(Hardware inner) implements Hardware {
        @Override
        public Board board() {
            return inner.board();
        }

        @Override
        public Clock clock() {
            return inner.clock();
        }

        @Override
        public boolean isSimulated() {
            return true;
        }

        @Override
        public AudioDevice audio() {
            return inner.audio();
        }

        @Override
        public void close() {
            for (int tenth = 0; tenth < 13; tenth++) {
                clock().sleepUntil(clock().nanoTime() + 100_000_000);
            }
            inner.close();
        }
    }
}
