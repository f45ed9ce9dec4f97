package org.flowverifier.metrology.mfc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import org.flowverifier.metrology.mfc.Drift.Offset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Errors and tolerances are in percent. */
class DriftTest {
    /** The error moves by 0.01 a day, and has reached 0.3. */
    @ParameterizedTest
    @CsvSource({"1, 0.55, 25, true", "-1, 0.55, 25, true", "1, 0.65, 35, false", "1, 0.2, 0, true"})
    void extrapolatesATrendToTheTolerance(int sign, double tolerance, double daysLeft, boolean needsAttention) {
        Drift drift = Drift.of(
                List.of(new Offset(0, sign * 0.1), new Offset(10, sign * 0.2), new Offset(20, sign * 0.3)), tolerance);
        assertThat(drift.perDay().orElseThrow().value()).isCloseTo(sign * 0.01, within(1e-12));
        assertThat(drift.daysLeft().orElseThrow()).isCloseTo(daysLeft, within(1e-9));
        assertThat(drift.needsAttention(tolerance)).isEqualTo(needsAttention);
    }

    @Test
    void theResultsOfOneDayCountOnce() {
        Drift drift = Drift.of(
                List.of(new Offset(0.1, 0.1), new Offset(0.9, 0.3), new Offset(5.2, -0.3), new Offset(5.4, -0.41)),
                0.5);
        assertThat(drift.baseline()).isCloseTo(0.2, within(1e-12));
        assertThat(drift.latest()).isEqualTo(-0.41);
        assertThat(drift.perDay()).isEmpty();
        // The warning starts at 80 % of the tolerance.
        assertThat(drift.needsAttention(0.5)).isTrue();
        assertThat(drift.needsAttention(0.52)).isFalse();
    }

    /** By hand, the slope is 0.1 a day. The residuals are -0.05, 0.1 and -0.05, so its uncertainty is sqrt(0.015 / 2). */
    @Test
    void aSlopeWithinItsScatterGivesNoForecast() {
        Drift drift = Drift.of(List.of(new Offset(0, 0), new Offset(1, 0.25), new Offset(2, 0.2)), 1);
        assertThat(drift.perDay().orElseThrow().standardUncertainty()).isCloseTo(Math.sqrt(0.0075), within(1e-12));
        assertThat(drift.daysLeft()).isEmpty();
    }

    @Test
    void onlyTheLastTwentyDaysSetTheTrend() {
        Drift drift = Drift.of(
                IntStream.range(0, 40)
                        .mapToObj(day -> new Offset(day, 0.01 * Math.max(0, day - 20)))
                        .toList(),
                1);
        assertThat(drift.perDay().orElseThrow().value()).isCloseTo(0.01, within(1e-12));
        assertThat(drift.baseline()).isZero();
    }
}
