package org.flowverifier.metrology.mfc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import org.flowverifier.metrology.mfc.RangeCalibration.Reading;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.uncertainty.Verdict;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Flows and setpoints are fractions of full scale. */
class RangeCalibrationTest {
    /** The MFC has a gain error of 0.5 %, and at half scale a bow of -0.2 % and a hysteresis of 0.1 %. The last two go as 4 s (1 - s). */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void recoversGainLinearityAndHysteresisInEitherOrder(boolean risingFirst) {
        List<Reading> readings = new ArrayList<>(List.of(new Reading(1, true, 1.005, 1e-4, 0)));
        for (double s : List.of(0.25, 0.5, 0.75)) {
            for (boolean rising : List.of(risingFirst, !risingFirst)) {
                readings.add(new Reading(
                        s, rising, 1.005 * s + 4 * s * (1 - s) * (-0.002 + (rising ? -0.0005 : 0.0005)), 1e-4, 0));
            }
        }
        RangeCalibration found = RangeCalibration.of(readings);
        assertMatches(found.gain(), 0.005, 1e-4);
        // The mean of two readings, less half of the top one.
        assertMatches(found.linearity().orElseThrow(), -0.002, 1e-4 * Math.sqrt(0.5 + 0.25));
        assertMatches(found.hysteresis().orElseThrow(), 0.001, 1e-4 * Math.sqrt(2));
        assertThat(found.correction().stream().mapToDouble(x -> x).toArray())
                .containsExactly(new double[] {0, 0.997, 0.008}, within(1e-9));
        assertThat(found.repeatability()).isEmpty();
    }

    /** Variances of 1e-6 with two degrees of freedom and 8e-6 with one pool to 10e-6 / 3 (JCGM 100:2008, H.3.6). */
    @Test
    void poolsTheRepeatsAndDoesNotAverageDownTheCommonUncertainty() {
        RangeCalibration found = RangeCalibration.of(DoubleStream.of(0.499, 0.5, 0.501, 0.998, 1.002)
                .mapToObj(flow -> new Reading(flow < 0.6 ? 0.5 : 1, true, flow, 1e-4, 0.003))
                .toList());
        double variance = 10e-6 / 3;
        assertThat(found.repeatability().orElseThrow()).isCloseTo(Math.sqrt(variance), within(1e-12));
        assertThat(found.points()).extracting(RangeCalibration.Point::repeats).containsExactly(3, 2);
        assertMatches(found.points().get(0).error(), 0, Math.sqrt(variance / 3 / 0.25 + 9e-6));
        assertMatches(found.gain(), 0, Math.sqrt(variance / 2 + 9e-6));
        assertThat(found.hysteresis()).isEmpty();
        assertThat(found.correction()).isEmpty();
    }

    /** 0.8 % of reading plus 0.2 % of full scale. */
    @ParameterizedTest
    @CsvSource({"1, 0.010", "0.5, 0.012", "0.1, 0.028"})
    void theToleranceWidensAtLowSetpoints(double setpoint, double ofSetpoint) {
        assertThat(new Tolerance(0.008, 0.002).at(setpoint)).isCloseTo(ofSetpoint, within(1e-12));
    }

    /** At half scale the tolerance is 1.2 %, and the guard band of ILAC-G8 is the expanded uncertainty, 0.2 %. */
    @ParameterizedTest
    @CsvSource({"0.0095, PASS", "-0.0105, CONDITIONAL_PASS", "0.0135, CONDITIONAL_FAIL", "-0.0145, FAIL"})
    void theWorstPointDecidesTheVerdict(double error, Verdict expected) {
        assertThat(RangeCalibration.of(List.of(
                                new Reading(0.5, true, 0.5 * (1 + error), 5e-4, 0), new Reading(1, true, 1, 5e-4, 0)))
                        .verdict(new Tolerance(0.008, 0.002)))
                .isEqualTo(expected);
    }

    private static void assertMatches(Estimate actual, double value, double uncertainty) {
        assertThat(actual.value()).isCloseTo(value, within(1e-12));
        assertThat(actual.standardUncertainty()).isCloseTo(uncertainty, within(1e-12));
    }
}
