package org.flowverifier.metrology.rateofrise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Optional;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.flowverifier.metrology.gas.GasCatalog;
import org.flowverifier.metrology.uncertainty.Budget;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.units.Constants;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Helium below 5 kPa at 10 sccm is ideal and isothermal to 0.005 %, and tubes so short have no viscous drop, so n = PV/RT is the truth. */
class FlowEstimatorTest {
    private static final double FLOW = 10 * Constants.MOL_PER_S_PER_SCCM;
    private static final double RATE_PA_PER_S = FLOW * 8.314462618 * 300 / 375e-6;
    private static final Estimate NO_LEAK = Estimate.of(0, 0);
    private static final FlowEstimator ESTIMATOR = new FlowEstimator(
            GasCatalog.find("He"),
            new Tube(Estimate.of(375e-6, 375e-10), Estimate.of(3.66, 0), Optional.empty(), 1000),
            new Instruments(1e-4, 0, 0.02, 0.03, 0, 0),
            0.02,
            Fittings.NONE);

    @Test
    void findsTheFlowAndItsBudget() {
        FlowEstimate estimate = ESTIMATOR.estimate(fill(t -> t), NO_LEAK);
        Budget flow = estimate.figures().orElseThrow().flow();
        assertThat(estimate.problems()).isEmpty();
        assertThat(flow.value()).isCloseTo(FLOW, withinPercentage(0.005));
        // Volume, gauge and thermometer are 1e-4 each.
        assertThat(flow.relativeExpandedUncertainty()).isCloseTo(2e-4 * Math.sqrt(3), withinPercentage(2));
    }

    @Test
    void subtractsTheLeakUpToItsLimit() {
        FlowEstimate estimate = ESTIMATOR.estimate(fill(t -> t), Estimate.of(0.01 * FLOW, 0));
        assertThat(estimate.figures().orElseThrow().flow().value()).isCloseTo(0.99 * FLOW, withinPercentage(0.005));
        assertThat(estimate.problems()).isEmpty();
        assertThat(ESTIMATOR.estimate(fill(t -> t), Estimate.of(0.03 * FLOW, 0)).problems())
                .singleElement()
                .asString()
                .contains("max_leak");
    }

    static Stream<DoubleUnaryOperator> unsteadyFlows() {
        return Stream.of(
                t -> t + 0.003 * t * t / 120,
                t -> t + 0.005 * Math.max(0, t - 40),
                t -> t + (t > 35 ? 0.05 : 0),
                t -> t + 0.02 * Math.sin(t / 2));
    }

    @ParameterizedTest
    @MethodSource("unsteadyFlows")
    void refusesADriftAStepABurstAndASwing(DoubleUnaryOperator gathered) {
        assertThat(ESTIMATOR.estimate(fill(gathered), NO_LEAK).problems())
                .singleElement()
                .asString()
                .contains("not steady");
    }

    @Test
    void leavesOutAnMfcThatSettlesLate() {
        FlowEstimate estimate = ESTIMATOR.estimate(fill(t -> t - Math.exp(-t)), NO_LEAK);
        assertThat(estimate.problems()).isEmpty();
        assertThat(estimate.warnings()).anyMatch(warning -> warning.contains("settled late"));
        assertThat(estimate.figures().orElseThrow().flow().value()).isCloseTo(FLOW, withinPercentage(0.01));
    }

    @Test
    void findsAFillBetweenARestAndAPumpDown() {
        Trace log = trace(t -> t < 50 ? Math.max(0, t - 10) : 40 * Math.exp(50 - t));
        assertThat(FillFinder.find(log)).hasSize(1);
        Pulse found = FillFinder.find(log).get(0);
        assertThat(ESTIMATOR
                        .estimate(found.fill(), NO_LEAK)
                        .figures()
                        .orElseThrow()
                        .flow()
                        .value())
                .isCloseTo(FLOW, withinPercentage(0.005));
    }

    @Test
    void findsNoFillInAFlatLogOrAPumpDown() {
        assertThat(FillFinder.find(trace(t -> 0))).isEmpty();
        assertThat(FillFinder.find(trace(t -> 40 * Math.exp(-t / 5)))).isEmpty();
    }

    @Test
    void aCoarseGaugeWidensTheUncertaintyToHoldTheTruth() {
        var random = new Random(2);
        int valid = 0;
        int held = 0;
        for (int trial = 0; trial < 300; trial++) {
            double scale = 0.5 + 3 * random.nextDouble();
            double startPa = 200 + 100 * random.nextDouble();
            var log = new Trace();
            for (int second = 0; second < 60; second++) {
                log.add(
                        second,
                        13.3322 * Math.rint((startPa + scale * RATE_PA_PER_S * second) / 13.3322),
                        300 + 1e-3 * random.nextGaussian(),
                        0);
            }
            FlowEstimate estimate = ESTIMATOR.estimate(new Fill(0, startPa, log), NO_LEAK);
            valid += estimate.problems().isEmpty() ? 1 : 0;
            held += estimate.problems().isEmpty() && holds(estimate, scale * FLOW) ? 1 : 0;
        }
        assertThat(valid).isGreaterThan(285);
        assertThat(held).isGreaterThan((int) (0.95 * valid));
    }

    /** The wall warms by 6 mK, which its column shows as one step of 10 mK or not at all. */
    @ParameterizedTest
    @ValueSource(doubles = {300.002, 299.997})
    void aSmallRiseOnAHighPressureCarriesTheDriftInTemperature(double startK) {
        var random = new Random(3);
        var log = new Trace();
        for (int i = 0; i < 600; i++) {
            double wallK = startK + 1e-5 * i;
            log.add(
                    i / 10.0,
                    (20_000 + RATE_PA_PER_S * i / 100) * wallK / 300 + 0.01 * random.nextGaussian(),
                    Math.rint(100 * wallK) / 100,
                    0);
        }
        FlowEstimate estimate = ESTIMATOR.estimate(new Fill(-10, 20_000, log), NO_LEAK);
        assertThat(holds(estimate, FLOW / 10)).isTrue();
        // At least one step over the root of 3, times 20 kPa over the 300 Pa rise, over 300 K.
        assertThat(estimate.figures().orElseThrow().flow().terms())
                .anyMatch(term ->
                        term.source().equals("temperature drift") && term.standardUncertainty() > 1.2e-3 * FLOW / 10);
        assertThat(estimate.warnings()).anyMatch(warning -> warning.contains("starting pressure"));
    }

    @ParameterizedTest
    @ValueSource(doubles = {5e-6, 1e-5, 1.5e-5, 2e-5, 3e-5, 1e-4})
    void aLossThatGrowsWithPressureIsRefusedOrCovered(double lossPerS) {
        FlowEstimate estimate = ESTIMATOR.estimate(fill(t -> t - lossPerS * t * t / 2), NO_LEAK);
        assertThat(!estimate.problems().isEmpty() || holds(estimate, FLOW)).isTrue();
    }

    @Test
    void noticesAFlowThatDropsToATrickle() {
        assertThat(FillFinder.find(trace(t -> t < 30 ? t : 30 + 0.09 * (t - 30))))
                .hasSize(2);
    }

    private static boolean holds(FlowEstimate estimate, double trueMolPerS) {
        Budget flow = estimate.figures().orElseThrow().flow();
        return Math.abs(flow.value() / trueMolPerS - 1) <= flow.relativeExpandedUncertainty();
    }

    private static Fill fill(DoubleUnaryOperator gathered) {
        return new Fill(0, 200, trace(gathered));
    }

    /** The argument gives the gas gathered by each time, in seconds of the true flow. */
    private static Trace trace(DoubleUnaryOperator gathered) {
        var random = new Random(1);
        var trace = new Trace();
        for (int i = 0; i < 6000; i++) {
            trace.add(
                    i / 100.0,
                    200 + RATE_PA_PER_S * gathered.applyAsDouble(i / 100.0) + 0.1 * random.nextGaussian(),
                    300 + 1e-3 * random.nextGaussian(),
                    0);
        }
        return trace;
    }
}
