package org.flowverifier.metrology.rateofrise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.flowverifier.metrology.gas.GasCatalog;
import org.flowverifier.metrology.rateofrise.internal.AdsorptionEvidence;
import org.flowverifier.metrology.rateofrise.internal.FillAnalysis;
import org.flowverifier.metrology.rateofrise.internal.FillResult;
import org.flowverifier.metrology.rateofrise.internal.RepeatedFills;
import org.flowverifier.metrology.rateofrise.internal.Strictness;
import org.flowverifier.metrology.rateofrise.internal.Terms;
import org.flowverifier.metrology.uncertainty.Budget;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.units.Constants;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Flows that wander, in helium at 5 to 8 kPa, which is ideal and isothermal to 0.005 %. The mean flow is the truth. */
class WanderTest {
    private static final double FLOW = 10 * Constants.MOL_PER_S_PER_SCCM;
    private static final double RATE_PA_PER_S = FLOW * 8.314462618 * 300 / 375e-6;
    private static final double STEP_S = 0.05;
    private static final FillAnalysis ANALYSIS = new FillAnalysis(
            new FlowEstimator(
                    GasCatalog.find("He"),
                    new Tube(Estimate.of(375e-6, 375e-10), Estimate.of(3.66, 0), Optional.of(0.4226 * 3.66), 1),
                    new Instruments(1e-4, 0, 0, 0.03, 0, 0),
                    0.02,
                    Fittings.NONE),
            Strictness.RUN,
            AdsorptionEvidence.NONE);

    /** Over a span T, a wander of sigma with a correlation time tau makes the mean uncertain by sigma sqrt(2 tau / T). */
    @ParameterizedTest
    @CsvSource({"0.002, 0.6", "0.002, 2", "0.001, 1"})
    void theWanderIsFoundAndCovered(double sigma, double tauS) {
        List<FillResult> results = IntStream.range(0, 40)
                .mapToObj(seed -> analyze(seed, wandering(seed, sigma, tauS)))
                .toList();
        assertThat(results).allMatch(FillResult::isValid);
        assertThat(median(results, found -> found.wander().orElseThrow().rmsMolPerS() / FLOW))
                .isCloseTo(sigma, withinPercentage(20));
        assertThat(median(results, found -> found.wander().orElseThrow().correlationS()))
                .isBetween(tauS / 1.5, 1.5 * tauS);
        assertThat(median(results, found -> wanderTerm(found) / FLOW) / (sigma * Math.sqrt(2 * tauS / 60)))
                .isBetween(1.0, 1.7);
        assertThat(results.stream().filter(found -> Math.abs(error(found)) > 2 * wanderTerm(found)))
                .hasSizeLessThanOrEqualTo(4);
    }

    /** Neither of these flows is the first-order process that the estimator assumes. */
    @Test
    void aSwingAndAWanderOnTwoTimeScalesAreCoveredToo() {
        List<FillResult> results = IntStream.range(0, 40)
                .mapToObj(seed -> {
                    DoubleUnaryOperator quick = wandering(seed, 0.002, 0.1);
                    DoubleUnaryOperator slow = wandering(seed + 100, 0.0007, 4);
                    return analyze(
                            seed,
                            seed % 2 == 0
                                    ? timeS -> quick.applyAsDouble(timeS) + slow.applyAsDouble(timeS)
                                    : timeS -> 0.002 * Math.sin(timeS * 20 / (seed + 5) + seed));
                })
                .toList();
        assertThat(results).allMatch(FillResult::isValid);
        assertThat(results.stream().filter(found -> Math.abs(error(found)) > found.expandedShare() * FLOW))
                .hasSizeLessThanOrEqualTo(2);
    }

    @ParameterizedTest
    @CsvSource({"0.006, 0, near 3", "-0.006, 0, near 3", "0, 0.01, over the span", "0, -0.01, over the span"})
    void aStepOrATrendIsNotTakenForWander(double step, double trend, String says) {
        for (int seed = 0; seed < 5; seed++) {
            DoubleUnaryOperator wander = wandering(seed, 0.0007, 0.5);
            FillResult found = analyze(
                    seed, timeS -> wander.applyAsDouble(timeS) + (timeS > 35.5 ? step : 0) + trend * timeS / 60);
            assertThat(found.estimate().problems()).singleElement().asString().contains("not steady", says);
        }
    }

    @Test
    void aSteadyFlowShowsNoWander() {
        assertThat(IntStream.range(0, 10).mapToObj(seed -> analyze(seed, timeS -> 0)))
                .noneMatch(found -> found.wander().orElseThrow().seen());
    }

    /** In the mean of n equal fills, the random terms are divided by sqrt(n), and the common terms are unchanged. */
    @Test
    void repeatedFillsAverageOnlyTheirRandomTerms() {
        DoubleFunction<Budget> fill = value -> Budget.ofFactors(
                value,
                List.of(
                        new Budget.Term(Terms.WANDER, 4e-4, Double.POSITIVE_INFINITY),
                        new Budget.Term("volume", 1e-4, Double.POSITIVE_INFINITY)));
        RepeatedFills close = RepeatedFills.of(
                DoubleStream.of(1.0001, 0.9999, 1.0002, 0.9998).mapToObj(fill).toList());
        assertThat(close.flow().value()).isCloseTo(1, within(1e-9));
        assertThat(close.flow().standardUncertainty()).isCloseTo(Math.hypot(2e-4, 1e-4), within(1e-8));

        // Two values 0.2 % apart have a mean that is uncertain by half of that.
        RepeatedFills scattered =
                RepeatedFills.of(DoubleStream.of(1.001, 0.999).mapToObj(fill).toList());
        assertThat(scattered.objection()).isEmpty();
        assertThat(scattered.flow().without("volume").standardUncertainty()).isCloseTo(1e-3, within(1e-6));
        assertThat(RepeatedFills.of(DoubleStream.of(1, 1.01).mapToObj(fill).toList())
                        .objection())
                .isPresent();
    }

    /** The returned function must be called for each step in order. */
    private static DoubleUnaryOperator wandering(int seed, double sigma, double tauS) {
        var random = new SplittableRandom(1000L + seed);
        double[] now = {random.nextGaussian()};
        double kept = Math.exp(-STEP_S / tauS);
        return timeS -> {
            now[0] = kept * now[0] + Math.sqrt(1 - kept * kept) * random.nextGaussian();
            return sigma * now[0];
        };
    }

    private static FillResult analyze(int seed, DoubleUnaryOperator departure) {
        var random = new SplittableRandom(seed);
        var trace = new Trace();
        double pressurePa = 5000;
        for (int i = 0; i < 1200; i++) {
            pressurePa += RATE_PA_PER_S * STEP_S * (1 + departure.applyAsDouble(i * STEP_S));
            trace.add(i * STEP_S, pressurePa + 0.005 * random.nextGaussian(), 300 + 1e-3 * random.nextGaussian(), 0);
        }
        return ANALYSIS.of(new Fill(-10, 4500, trace), Estimate.of(0, 0));
    }

    private static double error(FillResult found) {
        return found.flow().orElseThrow().value() - FLOW;
    }

    private static double wanderTerm(FillResult found) {
        return found.flow().orElseThrow().only(Terms.WANDER, Terms.TREND).standardUncertainty();
    }

    private static double median(List<FillResult> results, ToDoubleFunction<FillResult> figure) {
        return StatUtils.percentile(results.stream().mapToDouble(figure).toArray(), 50);
    }
}
