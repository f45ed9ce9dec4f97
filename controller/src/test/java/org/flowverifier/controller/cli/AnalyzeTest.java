package org.flowverifier.controller.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.flowverifier.controller.cli.Commands.run;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.flowverifier.controller.ReferenceData;
import org.flowverifier.controller.Rigs;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.units.Constants;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Other people's logs. Helium below 10 kPa at 10 sccm is ideal and isothermal to 0.005 %, so n = PV/RT is the truth. */
class AnalyzeTest {
    private static final double PA_PER_S = 10 * Constants.MOL_PER_S_PER_SCCM * 8.314462618 * 295.15 / 375.55e-6;

    @TempDir
    Path folder;

    private final Random random = new Random(1);

    @Test
    void aDozenHandReadPointsWorkWithoutTheFirst() throws IOException {
        var log = new StringBuilder("t [min]  p [mb]\n0  0.4\n");
        for (int i = 1; i < 12; i++) {
            log.append(Words.format(
                    "%.2f  %.1f\n", i / 4.0, (800 + PA_PER_S * (15 * i + 0.2 * random.nextGaussian())) / 100));
        }
        JsonNode result = analyze(0, Rigs.BARE_TUBE, log, "--temperature", "22°C");
        assertThat(result.at("/details/fit_samples").intValue()).isEqualTo(11);
        assertThat(result.at("/flow/sccm").doubleValue())
                .isCloseTo(
                        10,
                        withinPercentage(100
                                * result.get("relative_expanded_uncertainty").doubleValue()));
        assertThat(result.get("relative_expanded_uncertainty").doubleValue()).isBetween(0.003, 0.012);
    }

    @Test
    void severalFillsGiveSeveralResultsAndAPlot() throws Exception {
        // A fill, a pump-down, a fill at twice the flow, a pause, and one more.
        CharSequence log = log(
                200,
                t -> t < 50
                        ? Math.max(0, t - 10)
                        : t < 80
                                ? 40 * Math.exp(50 - t)
                                : t < 150 ? 2 * (Math.min(t, 120) - 80) : 80 + 1.5 * (Math.min(t, 190) - 150));
        JsonNode all = analyze(0, Rigs.BARE_TUBE, log, "--plot", folder.resolve("fills.svg"));
        assertThat(all.get("results").findValues("sccm").stream()
                        .mapToDouble(JsonNode::doubleValue)
                        .toArray())
                .containsExactly(new double[] {10, 20, 15}, within(0.002));
        assertThat(DocumentBuilderFactory.newInstance()
                        .newDocumentBuilder()
                        .parse(folder.resolve("fills.svg").toFile())
                        .getElementsByTagName("polyline")
                        .getLength())
                .isEqualTo(5);
        JsonNode chosen = analyze(0, Rigs.BARE_TUBE, log, "--from", "90s", "--to", "1.75min");
        assertThat(chosen.at("/flow/sccm").doubleValue()).isCloseTo(20, within(0.004));
        assertThat(chosen.at("/details/fit_duration_s").doubleValue()).isEqualTo(15);
        assertThat(analyze(1, Rigs.BARE_TUBE, log, "--from", "125s", "--to", "145s")
                        .has("flow"))
                .isFalse();
    }

    @Test
    void aPumpDownOrAFlatLogIsNoFlow() throws IOException {
        for (DoubleUnaryOperator shape : List.<DoubleUnaryOperator>of(t -> 0, t -> 100 * Math.exp(-t / 8))) {
            JsonNode result = analyze(1, Rigs.BARE_TUBE, log(60, shape));
            assertThat(result.has("flow")).isFalse();
            assertThat(result.get("problems").toString()).contains("no steady rise");
        }
    }

    @Test
    void aRealGaugesFlatLogIsReadAndGivesNoFlow() throws IOException {
        assertFlatVoltageLog(
                Files.readString(ReferenceData.file("outside/shield-baratron-flat/pressure_gauge_data.csv")));
    }

    /**
     * The layout, level, noise and timing are those of a permeation rig's log in PTTEPxMIT's SHIELD-Data: local timestamps
     * that are 109 to 171 ms apart, and the voltages of four gauges. The last one reads 0.2370 V with a noise of 0.83 mV.
     */
    @Test
    void aFlatLogOfVoltagesAndTimestampsIsReadAndGivesNoFlow() throws IOException {
        var log = new StringBuilder(
                "Timestamp,Wide701_Voltage (V),Pirani211_Voltage (V),Baratron_1KT_Voltage (V),Baratron_1T_Voltage (V)\n");
        LocalDateTime time = LocalDateTime.of(2025, 1, 6, 9, 59, 30);
        for (int i = 0; i < 600; i++) {
            time = time.plus(Duration.ofMillis(109 + random.nextInt(63)));
            log.append(Words.format("%tF %<tT.%<tL", time));
            for (double volts : new double[] {3.1, 0.96, 0.037, 0.2370}) {
                log.append(',').append(volts + 0.83e-3 * random.nextGaussian());
            }
            log.append('\n');
        }
        assertFlatVoltageLog(log);
    }

    private void assertFlatVoltageLog(CharSequence log) throws IOException {
        assertThat(analyze(2, Rigs.BARE_TUBE, log).get("error").textValue()).contains("--column pressure=", "volts");
        JsonNode result = analyze(1, Rigs.BARE_TUBE, log, "--column", "pressure=5:1Torr/10V", "--temperature", "22°C");
        assertThat(result.get("problems").toString()).contains("no steady rise");
    }

    /** The gas is 2 % warm while it flows, and relaxes in 0.8 s. */
    @Test
    void aChambersLogIsCorrectedByItsOwnTail() throws IOException {
        double scale = 375.55 / 2830 * 100;
        DoubleUnaryOperator shape = t -> (200 / PA_PER_S + scale * Math.max(0, Math.min(t, 18) - 5))
                        * (1
                                + (t < 5
                                        ? 0
                                        : t < 18 ? -0.02 * Math.expm1(10 * (5 - t)) : 0.02 * Math.exp((18 - t) / 0.8)))
                - 200 / PA_PER_S;
        String rig = Rigs.CHAMBER + "[pressure_gauge]\nresponse_time = '0 s'";
        JsonNode result = analyze(0, rig, log(26, shape));
        assertThat(result.at("/flow/sccm").doubleValue()).isCloseTo(1000, withinPercentage(0.05));
        assertThat(result.at("/details/temperature_rise_K").doubleValue()).isCloseTo(0.02 * 295.15, within(0.1));
    }

    /** In a sphere of 2.83 L, conduction alone leaves helium 2.1 K above the wall at 1000 sccm, and 2 mK at 1 sccm. */
    @ParameterizedTest
    @CsvSource({"1000, 0.005, 0.006", "1, 0, 0.0006"})
    void aChambersLogWithNoCurveAndNoTailGetsABound(double sccm, double warmShare, double widest) throws IOException {
        double scale = 375.55 / 2830 * sccm / 10;
        int durationS = sccm > 10 ? 15 : 600;
        JsonNode result = analyze(
                0,
                Rigs.CHAMBER + "temperature_rise = 'zhang-2.83L'",
                log(durationS, t -> (200 / PA_PER_S + scale * t) * (1 + warmShare) - 200 / PA_PER_S));
        assertThat(result.at("/details/temperature_rise_source").textValue()).isEqualTo("bound");
        assertCovers(result, sccm, widest);
    }

    /** The bend is the flow's change over the log. The truth is its mean. */
    @ParameterizedTest
    @CsvSource({"0.005, 0.015", "-0.02, 0.04"})
    void aSmallBendWidensTheInterval(double bend, double widest) throws IOException {
        JsonNode result = analyze(0, Rigs.BARE_TUBE, log(100, t -> 100 + t + bend * t * (t / 100 - 1) / 2));
        assertCovers(result, 10, widest);
        assertThat(result.get("relative_expanded_uncertainty").doubleValue()).isGreaterThan(Math.abs(bend) / 2);
        assertThat(result.get("warnings").toString()).contains("bent");
    }

    static Stream<Arguments> shapesAndCauses() {
        BiFunction<DoubleUnaryOperator, String, Arguments> of = Arguments::of;
        return Stream.of(
                of.apply(t -> 2 * Math.sqrt(t + 4), "outgassing"),
                of.apply(t -> -20 * Math.expm1(-t / 80), "outgassing"),
                of.apply(t -> t - 0.01 * Math.pow(Math.max(0, t - 70), 2), "end of its range"),
                of.apply(t -> 10 * t - 0.01 * t * t, "leak from the room"),
                of.apply(t -> 1000 * Math.exp(-t / 10) + 60 * Math.max(0, t - 99.85), "pump-down"),
                of.apply(t -> t + 0.1 * Math.max(0, t - 50), "a valve moved"));
    }

    @ParameterizedTest
    @MethodSource("shapesAndCauses")
    void theShapeNamesTheCause(DoubleUnaryOperator shape, String cause) throws IOException {
        assertThat(analyze(1, Rigs.BARE_TUBE, log(100, shape)).get("problems").toString())
                .contains(cause)
                .doesNotContain("MFC");
    }

    @Test
    void aGaugeAtItsLimitIsNotTakenForAGasThatHasSettled() throws IOException {
        String log = IntStream.range(0, 400)
                .mapToObj(i -> i / 10.0 + "," + Math.min(13_332, 300 + 500 * i / 10.0 + 0.05 * random.nextGaussian()))
                .collect(Collectors.joining("\n", "t_s,p_Pa\n", ""));
        JsonNode result = analyze(0, Rigs.CHAMBER, log, "--temperature", "22.00(1)°C");
        assertThat(result.at("/details/temperature_rise_source").textValue()).isEqualTo("bound");
        assertThat(result.get("warnings").toString()).contains("end of its range");
    }

    /** The gas is 0.5 % warm while 1000 sccm flow, and relaxes in 0.3 s. Then something else happens. */
    @ParameterizedTest
    @CsvSource({"gauge saturates", "side volume opens", "pump leaks"})
    void whatFollowsAChambersFillIsNotTakenForCooling(String event) throws IOException {
        double scale = 375.55 / 2830 * 100;
        DoubleUnaryOperator shape = t -> {
            double warm = t < 5 ? 0 : t < 18 ? -0.005 * Math.expm1(10 * (5 - t)) : 0.005 * Math.exp((18 - t) / 0.3);
            double amount = (200 / PA_PER_S + scale * Math.max(0, Math.min(t, 18) - 5)) * (1 + warm);
            return switch (event) {
                        case "gauge saturates" -> Math.min(amount, 150);
                        case "side volume opens" -> amount * (t > 24 ? 0.995 : 1);
                        default -> amount * (1 + 0.04 * Math.expm1(-Math.max(0, t - 18) / 2));
                    }
                    - 200 / PA_PER_S;
        };
        assertCovers(analyze(0, Rigs.CHAMBER + "[pressure_gauge]\nresponse_time = '0 s'", log(34, shape)), 1000, 0.06);
    }

    /** Poiseuille's law for a flow that falls evenly to nothing: 4 eta L Q / (pi r^4), with eta = 17.8 uPa s. */
    @Test
    void designTubeGivesTheDropAndTheBestPlaceForTheGauge() throws IOException {
        JsonNode tube = run(0, "design", "tube", "--gas", "N2", "--flow", "1000sccm", "--length", "29.26m");
        double m3PerS = 1e-3 / 60 * 298.15 / 273.15 * 1.01325;
        assertThat(tube.get("pressure_drop_Pa").doubleValue())
                .isCloseTo(4 * 17.8e-6 * 29.26 * m3PerS / (Math.PI * Math.pow(5.715e-3, 4)), withinPercentage(1));
        assertThat(tube.get("best_gauge_position_m").doubleValue()).isCloseTo(0.4226 * 29.26, within(0.01));
    }

    @Test
    void aVentAndASpikeAreLeftOut() throws IOException {
        JsonNode result = analyze(
                0, Rigs.BARE_TUBE, log(100, t -> t > 90 ? 9 - 2000 * Math.expm1((90 - t) / 3) : t == 40 ? 30 : t / 10));
        assertCovers(result, 1, 0.001);
        assertThat(result.get("warnings").toString()).contains("as in a vent", "the first at 40 s");
    }

    /** The wall warms by 0.5 K in an hour, which its column shows as five steps. */
    @Test
    void aCoarseThermometersStepsAreNoJumpsInTheFlow() throws IOException {
        String log = IntStream.range(0, 3600)
                .mapToObj(i -> Words.format(
                        "%d,%.3f,%.1f",
                        i,
                        (5000 + PA_PER_S * i / 500) * (1 + i / 7200.0 / 295.15) + 0.01 * random.nextGaussian(),
                        295.15 + i / 7200.0))
                .collect(Collectors.joining("\n", "t_s,p_Pa,T_K\n", ""));
        assertCovers(analyze(0, Rigs.BARE_TUBE, log), 0.02, 0.02);
    }

    /** Far below its transition, a gauge at 45 °C reads high by the root of the temperatures' ratio. Far above, it reads true. */
    @ParameterizedTest
    @CsvSource({"1e-7, 0.96318", "1, 1"})
    void aHeatedGaugeIsCorrectedForTranspiration(double scale, double ratio) throws IOException {
        String log = IntStream.range(0, 200)
                .mapToObj(i -> i + "," + scale * (200 + PA_PER_S * (i + 1e-3 * random.nextGaussian())) + ",295.15")
                .collect(Collectors.joining("\n", "t_s,p_Pa,T_K\n", ""));
        assertThat(analyze(0, Rigs.BARE_TUBE + "[pressure_gauge]\ntemperature = '45 °C'", log)
                        .at("/flow/sccm")
                        .doubleValue())
                .isCloseTo(10 * scale * ratio, withinPercentage(0.05));
    }

    private static void assertCovers(JsonNode result, double sccm, double widest) {
        assertThat(result.get("relative_expanded_uncertainty").doubleValue())
                .isBetween(Math.abs(result.at("/flow/sccm").doubleValue() / sccm - 1), widest);
    }

    /** The shape gives the gas gathered by each time, in seconds of 10 sccm. */
    private CharSequence log(int durationS, DoubleUnaryOperator shape) {
        var text = new StringBuilder("time_s,pressure_Pa,wall_temperature_K\n");
        for (int i = 0; i < 20 * durationS; i++) {
            text.append(Words.format(
                    "%.2f,%.3f,%.4f\n",
                    i / 20.0,
                    200 + PA_PER_S * shape.applyAsDouble(i / 20.0) + 0.02 * random.nextGaussian(),
                    295.15 + 1e-3 * random.nextGaussian()));
        }
        return text;
    }

    private JsonNode analyze(int exitCode, String config, CharSequence log, Object... more) throws IOException {
        return run(
                exitCode,
                Stream.concat(
                                Stream.of(
                                        "analyze",
                                        "rate-of-rise",
                                        Files.writeString(folder.resolve("a <b> & c.csv"), log),
                                        "--gas",
                                        "He",
                                        "--config",
                                        Files.writeString(folder.resolve("rig.toml"), config)),
                                Stream.of(more))
                        .toArray());
    }
}
