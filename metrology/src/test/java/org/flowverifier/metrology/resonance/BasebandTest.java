package org.flowverifier.metrology.resonance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.flowverifier.metrology.resonance.Signals.CENTRE_HZ;
import static org.flowverifier.metrology.resonance.Signals.STEP_S;
import static org.flowverifier.metrology.resonance.Signals.decay;
import static org.flowverifier.metrology.resonance.Signals.sampled;

import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BasebandTest {
    /** Two seconds at 1 kHz: 50 Hz hum, and a tone at 213.7 Hz that is ten times weaker. */
    private static final double[] SOUND = IntStream.range(0, 2000)
            .mapToDouble(i -> Math.sin(2 * Math.PI * 50 * i / 1000) + 0.1 * Math.sin(2 * Math.PI * 213.7 * i / 1000))
            .toArray();

    @ParameterizedTest
    @CsvSource({"20, 500, 50", "100, 500, 213.7", "100, 9000, 213.7"})
    void findsTheStrongestToneInABandToOneOverTheDuration(double lowestHz, double highestHz, double expectedHz) {
        assertThat(Baseband.strongestHz(SOUND, 1000, lowestHz, highestHz)).isCloseTo(expectedHz, within(0.5));
    }

    @Test
    void refusesABandAboveTheNyquistFrequency() {
        assertThatThrownBy(() -> Baseband.strongestHz(SOUND, 1000, 600, 700))
                .hasMessageContaining("sampled too slowly");
    }

    /** A tone of amplitude A and duration T transforms to A T at its own frequency, and to zero 1 / T away. */
    @Test
    void transformsATone() {
        Baseband tone = sampled(4, t -> decay(215, 0, t).multiply(new Complex(3, 4)));
        assertThat(tone.durationS()).isCloseTo(4, within(1e-12));
        assertThat(tone.transform(215).subtract(new Complex(12, 16)).abs()).isLessThan(1e-9);
        assertThat(tone.transform(215.25).abs()).isLessThan(1e-9);
    }

    /** A squared-sine taper over the last third removes a sixth of the record's area. */
    @Test
    void theSpectrumPeaksAtAToneBelowTheCentre() {
        double[] spectrum = sampled(12, t -> decay(CENTRE_HZ - 6.25, 0, t)).spectrum();
        // The spectrum spans 50 Hz, so 6.25 Hz is an eighth of it.
        assertThat(spectrum[spectrum.length / 2 - spectrum.length / 8])
                .isEqualTo(StatUtils.max(spectrum))
                .isCloseTo(12 * 5.0 / 6, within(STEP_S));
    }
}
