package org.flowverifier.metrology.series;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.uncertainty.LineFit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RoundingTest {
    private static final double[] TIMES_S =
            IntStream.range(0, 100).asDoubleStream().toArray();

    /** The true rise may be up to one step either way. A rectangular distribution of half-width a has u = a / sqrt(3) (JCGM 100:2008, 4.3.7). */
    @Test
    void aRiseOfExactlyOneStepPerSampleIsUncertainByAStep() {
        assertThat(Rounding.uncertainty(TIMES_S, sampled(t -> 0.5 * t)).orElseThrow())
                .isCloseTo(0.5 / Math.sqrt(3), within(1e-12));
    }

    @Test
    void timesTakenAtScaleMarksHaveNoRoundingErrorAndAConstantHasNoKnownStep() {
        assertThat(Rounding.uncertainty(new double[] {0, 10.2, 19.9, 30.3}, new double[] {1, 2, 3, 4}))
                .hasValue(0);
        assertThat(Rounding.uncertainty(TIMES_S, sampled(t -> 7))).isEmpty();
    }

    /** The true error is that of a line through the rounded values, over all phases of the rounding. The budget holds both terms. */
    @ParameterizedTest
    @ValueSource(doubles = {1.003, 1.01, 1.97, 0.37})
    void withTheFitsUncertaintyItCoversTheTrueErrorOfTheRise(double stepsPerSample) {
        double errorSquares = 0;
        double uncertaintySquares = 0;
        for (int i = 0; i < 20; i++) {
            double phase = (i + 0.5) / 20;
            double[] values = sampled(t -> Math.floor(phase + stepsPerSample * t));
            Estimate rise = LineFit.ordinary(TIMES_S, values).slope().times(99);
            errorSquares += Math.pow(rise.value() - 99 * stepsPerSample, 2);
            uncertaintySquares += Math.pow(Rounding.uncertainty(TIMES_S, values).orElseThrow(), 2)
                    + Math.pow(rise.standardUncertainty(), 2);
        }
        assertThat(Math.sqrt(errorSquares / uncertaintySquares)).isBetween(0.2, 2.0);
    }

    /** All changes are five steps of 0.1, but for one of six, which a sample of the changes would miss. */
    @Test
    void oneRareChangeShowsTheStepOfAVeryLongSeries() {
        double[] timesS = IntStream.range(0, 100_000).asDoubleStream().toArray();
        double[] values = IntStream.range(0, timesS.length)
                .mapToDouble(i -> 0.1 * (5 * i + (i > 50_001 ? 1 : 0)))
                .toArray();

        assertThat(Rounding.uncertainty(timesS, values).orElseThrow()).isCloseTo(0.1 / Math.sqrt(3), within(1e-6));
    }

    /** The one change of six steps lies between the usual five and one of ten, so it is not an extreme. */
    @Test
    void aRareChangeShowsTheStepEvenIfItIsNotTheLargest() {
        double[] timesS = IntStream.range(0, 100_000).asDoubleStream().toArray();
        double[] values = IntStream.range(0, timesS.length)
                .mapToDouble(i -> 5 * i + (i > 50_001 ? 1 : 0) + (i > 70_001 ? 5 : 0))
                .toArray();

        // The series gains six steps on the line of five per sample, and the first of these periods does not average.
        assertThat(Rounding.uncertainty(timesS, values).orElseThrow()).isCloseTo(1 / Math.sqrt(3) / 5, within(1e-6));
    }

    /** The gauge reads in steps of 0.01 Torr, which is 1.333 Pa, and the log prints pascals to two decimals. */
    @Test
    void findsTheStepOfAGaugeWhoseUnitWasConverted() {
        double[] pascals = sampled(t -> Math.rint(133.322 * Math.floor(0.5 + 1.01 * t)) / 100);
        assertThat(Rounding.uncertainty(TIMES_S, pascals).orElseThrow())
                .isCloseTo(1.333 / Math.sqrt(3), withinPercentage(1));
    }

    @Test
    void noiseOfTwoStepsDithersTheErrorAway() {
        var random = new Random(1);
        assertThat(Rounding.uncertainty(TIMES_S, sampled(t -> Math.rint(t + 2 * random.nextGaussian())))
                        .orElseThrow())
                .isLessThan(1e-6);
    }

    /** Rounding leaves residuals of 1 / sqrt(12) of a step, rms. This bow adds 0.75 of a step. */
    @Test
    void explainsTheResidualsOfARoundedLineButNotOfACurve() {
        assertThat(Rounding.explainsResiduals(TIMES_S, sampled(t -> Math.rint(0.37 * t))))
                .isTrue();
        assertThat(Rounding.explainsResiduals(TIMES_S, sampled(t -> Math.rint(0.37 * t + 1e-3 * t * t))))
                .isFalse();
    }

    @Test
    void aLongSeriesIsJudgedWholeAndNotByItsStart() {
        double[] timesS = IntStream.range(0, 100_000).asDoubleStream().toArray();
        double[] line = Arrays.stream(timesS).map(t -> Math.rint(0.37 * t)).toArray();
        double[] bentLate = Arrays.stream(timesS)
                .map(t -> Math.rint(0.37 * t + 1e-3 * Math.max(0, t - 80_000)))
                .toArray();

        assertThat(Rounding.explainsResiduals(timesS, line)).isTrue();
        assertThat(Rounding.explainsResiduals(timesS, bentLate)).isFalse();
    }

    private static double[] sampled(DoubleUnaryOperator shape) {
        return Arrays.stream(TIMES_S).map(shape).toArray();
    }
}
