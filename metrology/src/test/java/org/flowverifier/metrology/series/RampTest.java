package org.flowverifier.metrology.series;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Each series is piecewise linear, lasts 100 s, and has 10 samples a second with a noise of 0.01. */
class RampTest {
    private static final double[] TIMES_S =
            IntStream.range(0, 1000).mapToDouble(i -> i / 10.0).toArray();
    private final Random random = new Random(1);

    @Test
    void findsTheCornersAndASpanInsideThem() {
        assertThat(find(t -> 200 + 5 * elapsed(t, 10, 70))).singleElement().satisfies(ramp -> {
            assertThat(ramp.startS()).isCloseTo(10, within(0.11));
            assertThat(ramp.cornerS()).isCloseTo(70, within(0.11));
            assertThat(ramp.startValue()).isCloseTo(200, within(0.05));
            assertThat(ramp.height()).isCloseTo(300, within(0.05));
            assertThat(ramp.fromS()).isStrictlyBetween(10.0, 11.0);
            assertThat(ramp.toS()).isStrictlyBetween(69.0, 70.0);
            assertThat(ramp.endS()).isStrictlyBetween(70.0, 71.0);
        });
    }

    @Test
    void aFallOrAPauseSeparatesRamps() {
        List<Ramp> ramps = find(
                t -> 5 * elapsed(t, 5, 25) - 20 * elapsed(t, 30, 35) + 8 * elapsed(t, 40, 60) + 6 * elapsed(t, 70, 90));
        assertThat(ramps.stream().mapToDouble(Ramp::startS).toArray())
                .containsExactly(new double[] {5, 40, 70}, within(0.11));
        assertThat(ramps.stream().mapToDouble(Ramp::height).toArray())
                .containsExactly(new double[] {100, 160, 120}, within(0.05));
    }

    @Test
    void ignoresALeakAndASpike() {
        assertThat(find(t -> 0.1 * t + 10 * elapsed(t, 50, 80) + (t == 65 ? 900 : 0)))
                .singleElement()
                .satisfies(ramp -> {
                    assertThat(ramp.startS()).isCloseTo(50, within(0.11));
                    assertThat(ramp.cornerS()).isCloseTo(80, within(0.11));
                });
    }

    @Test
    void findsNoRampInNoiseOrAFallOrARiseOfTwentyTimesTheNoise() {
        assertThat(find(t -> 200)).isEmpty();
        assertThat(find(t -> 200 - t)).isEmpty();
        assertThat(find(t -> 0.1 * elapsed(t, 50, 52))).isEmpty();
    }

    private List<Ramp> find(DoubleUnaryOperator shape) {
        return Ramp.findAll(
                TIMES_S,
                Arrays.stream(TIMES_S)
                        .map(t -> shape.applyAsDouble(t) + 0.01 * random.nextGaussian())
                        .toArray());
    }

    private static double elapsed(double timeS, double fromS, double toS) {
        return Math.max(0, Math.min(timeS, toS) - fromS);
    }
}
