package org.flowverifier.metrology.uncertainty;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SeriesTest {
    /** The longer series are judged by a share of their points. */
    @ParameterizedTest
    @ValueSource(ints = {50_000, 131_072, 500_001})
    void findsTheNoiseOnARamp(int count) {
        var random = new SplittableRandom(1);
        double[] timesS = IntStream.range(0, count).mapToDouble(i -> i / 100.0).toArray();
        double[] values = Arrays.stream(timesS)
                .map(timeS -> 5 * timeS + 0.1 * random.nextGaussian())
                .toArray();

        assertThat(Series.noise(timesS, values)).isCloseTo(0.1, withinPercentage(2));
    }
}
