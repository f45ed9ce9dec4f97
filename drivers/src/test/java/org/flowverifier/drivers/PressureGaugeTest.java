package org.flowverifier.drivers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.flowverifier.drivers.Fakes.MS;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A gauge of 1000 Pa at 10 V, behind a divider of 5. Full scale is then 2 V, or 0.8 of the converter's 2.5 V. */
class PressureGaugeTest {
    private final FakeAds1263 chip = new FakeAds1263();
    private final PressureGauge gauge =
            new PressureGauge(chip.driver("pressure"), new GaugeCalibration(1000, 10, 5, 0, 1, 0));

    @Test
    void itConvertsAin0LessAin1At100SamplesASecondWithTheAmplifierBypassed() {
        gauge.start(0);

        assertThat(Arrays.copyOfRange(chip.registers, 0x04, 0x07)).containsExactly(0x00, 0x87, 0x01);
        assertThat(gauge.pressurePa()).isNaN();
    }

    @ParameterizedTest
    @CsvSource({
        "0.4, 500, false, false",
        "0.808, 1010, true, false",
        "-0.008, -10, false, false",
        "-0.024, -30, false, true"
    })
    void aVoltageBecomesAPressure(double ratio, double pressurePa, boolean over, boolean under) {
        gauge.start(0);
        chip.convert(ratio);

        assertThat(gauge.poll(MS)).isTrue();
        assertThat(gauge.pressurePa()).isCloseTo(pressurePa, within(1e-6));
        assertThat(List.of(gauge.isOverRange(), gauge.isUnderRange())).containsExactly(over, under);
    }

    @Test
    void aSaturatedConverterIsOverRangeEvenBelowTheGaugesFullScale() {
        var tight = new PressureGauge(chip.driver("pressure"), new GaugeCalibration(1000, 10, 4, 0, 0.99, 0));
        tight.start(0);
        chip.convert(FakeAds1263.NEW_DATA, Integer.MAX_VALUE);
        tight.poll(MS);

        assertThat(tight.pressurePa()).isCloseTo(990, within(1e-3));
        assertThat(tight.isOverRange()).isTrue();
    }

    @Test
    void aResultAfterAStallIsDroppedAndCountedAsMissed() {
        gauge.start(0);
        int readings = 0;
        for (int ms = 1; ms <= 200; ms++) {
            if (ms % 10 == 0) {
                chip.convert(0.4);
            }
            boolean stalled = ms > 101 && ms < 112;
            readings += !stalled && gauge.poll(ms * MS) ? 1 : 0;
        }

        assertThat(readings).isEqualTo(19);
        assertThat(gauge.missedCount()).isEqualTo(1);
        // The last result came between the polls at 199 and 200 ms.
        assertThat(gauge.timeNs()).isEqualTo(199_500_000);
    }

    /** The worst case is a converter that nearly keeps step with the host, since then the polls' error does not average out. */
    @ParameterizedTest
    @ValueSource(longs = {2000, 60_000})
    void idlePollingDoesNotRaiseTheWorstErrorInARunsTimes(long idleMs) {
        double idlyNs = 0;
        double fullyNs = 0;
        for (double oscillatorError : List.of(0.0, 1e-5, -3e-5, 1e-4, 0.005, -0.01)) {
            for (double phase = 0.013; phase < 0.6; phase += 0.07) {
                idlyNs = Math.max(idlyNs, worstTimeErrorNs(oscillatorError, phase, idleMs * MS, gauge.idlePollNs()));
                fullyNs = Math.max(fullyNs, worstTimeErrorNs(oscillatorError, phase, idleMs * MS, MS));
            }
        }

        assertThat(idlyNs).isLessThan(1.02 * fullyNs);
        assertThat(gauge.missedCount()).isZero();
    }

    /** Over a run of 20 s that follows the idle time. The loop has its full rate for the first 0.5 s, while the latch is armed. */
    private double worstTimeErrorNs(double oscillatorError, double phase, long idleNs, long idlePollNs) {
        double periodNs = 10 * MS * (1 + oscillatorError);
        double nextResultNs = (1 + phase) * periodNs;
        double worstNs = 0;
        gauge.start(0);
        long nowNs = 0;
        while (nowNs < idleNs + 20_000 * MS) {
            nowNs += nowNs > 500 * MS && nowNs < idleNs ? idlePollNs : MS;
            if (nextResultNs <= nowNs) {
                chip.convert(0.4);
                nextResultNs += periodNs;
            }
            if (gauge.poll(nowNs) && nowNs > idleNs) {
                worstNs = Math.max(worstNs, Math.abs(gauge.timeNs() - (nextResultNs - periodNs)));
            }
        }
        return worstNs;
    }
}
