package org.flowverifier.metrology.series;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The mean flow is 2 mol/s for 100 s, and its expanded uncertainty is 0.1 %. */
class SteadinessTest {
    private static final double[] TIMES_S =
            IntStream.rangeClosed(0, 400).mapToDouble(i -> i / 4.0).toArray();

    @ParameterizedTest
    @ValueSource(doubles = {0.01, -0.2})
    void theTrendIsTheChangeOfTheFlowOverItsMean(double change) {
        assertThat(Steadiness.trend(TIMES_S, drifting(change)).value()).isCloseTo(change, within(1e-10));
    }

    /** A linear change puts the first quarter's flow 3/8 of that change from the mean: 0.094 % passes, and 0.15 % does not. */
    @Test
    void aQuarterMayDifferFromTheMeanByTheUncertainty() {
        assertThat(Steadiness.objection(TIMES_S, drifting(0.0025), 0.001, 0, 0)).isEmpty();
        assertThat(Steadiness.objection(TIMES_S, drifting(0.004), 0.001, 0, 0).orElseThrow())
                .contains("not steady", "-0.15", "+0.400 %");
    }

    /** The flow swings as a square wave with a period of an eighth of the span, which nearly cancels in each quarter. */
    @ParameterizedTest
    @CsvSource({"0.0035, false", "0.0045, true"})
    void aSixteenthMayDifferByFourTimesTheUncertainty(double swing, boolean objects) {
        double[] amountsMol = Arrays.stream(TIMES_S)
                .map(t -> 2 * (t + swing * Math.abs(t % 12.5 - 6.25)))
                .toArray();
        assertThat(Steadiness.objection(TIMES_S, amountsMol, 0.001, 0, 0).isPresent())
                .isEqualTo(objects);
    }

    /** The noise makes the slope of a quarter uncertain by 0.5 sqrt(12 / 100) / 25 s, or 0.35 % of the flow. */
    @Test
    void noiseIsNotUnsteadiness() {
        var random = new Random(1);
        assertThat(Steadiness.objection(
                        TIMES_S,
                        Arrays.stream(TIMES_S)
                                .map(t -> 2 * t + 0.5 * random.nextGaussian())
                                .toArray(),
                        0.001,
                        0,
                        0))
                .isEmpty();
    }

    @Test
    void aThermometersDriftOrAGaugesResolutionCanExplainADeparture() {
        assertThat(Steadiness.objection(TIMES_S, drifting(0.004), 0.001, 0.002, 0))
                .isEmpty();
        assertThat(Steadiness.objection(TIMES_S, drifting(0.004), 0.001, 0, 0.01))
                .isEmpty();
    }

    /** The integral of a flow that changes linearly by a fraction of its mean. */
    private static double[] drifting(double change) {
        return Arrays.stream(TIMES_S)
                .map(t -> 2 * (t + change * t * (t / 100 - 1) / 2))
                .toArray();
    }
}
