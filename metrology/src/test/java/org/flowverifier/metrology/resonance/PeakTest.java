package org.flowverifier.metrology.resonance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.flowverifier.metrology.resonance.Signals.CENTRE_HZ;
import static org.flowverifier.metrology.resonance.Signals.decay;
import static org.flowverifier.metrology.resonance.Signals.impulse;
import static org.flowverifier.metrology.resonance.Signals.impulseResponse;
import static org.flowverifier.metrology.resonance.Signals.noise;
import static org.flowverifier.metrology.resonance.Signals.sampled;

import java.util.List;
import java.util.Random;
import java.util.function.DoubleFunction;
import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.api.Test;

class PeakTest {
    private static final double WIDTH_HZ = 0.2;
    private final Random random = new Random(1);

    /** Each mode's tail adds g / 9 Hz, or 2 %, of its gain to the other's peak, mostly in quadrature. */
    @Test
    void findsEachModeWithItsGain() {
        List<Peak> peaks = find(
                t -> Complex.ZERO,
                t -> impulseResponse(209, WIDTH_HZ, t)
                        .multiply(0.5)
                        .add(impulseResponse(218, WIDTH_HZ, t).multiply(0.8)));
        assertThat(peaks.stream().mapToDouble(Peak::frequencyHz).toArray())
                .containsExactly(new double[] {209, 218}, within(0.03));
        assertThat(peaks.stream().mapToDouble(Peak::gain).toArray())
                .containsExactly(new double[] {0.5, 0.8}, within(0.01));
    }

    @Test
    void ignoresALouderToneThatIsThereWithoutTheDrive() {
        assertThat(find(t -> decay(207, 0, t).multiply(0.5), t -> impulseResponse(218, WIDTH_HZ, t)))
                .singleElement()
                .satisfies(peak -> assertThat(peak.frequencyHz()).isCloseTo(218, within(0.05)));
    }

    @Test
    void findsNothingInNoiseOrInCrosstalkOrOutsideTheSpan() {
        assertThat(find(t -> noise(random, 0.1), t -> Complex.ZERO)).isEmpty();
        assertThat(find(t -> Complex.ZERO, t -> impulse(t).multiply(0.1))).isEmpty();
        assertThat(find(t -> Complex.ZERO, t -> impulseResponse(CENTRE_HZ + 14, WIDTH_HZ, t)))
                .isEmpty();
    }

    private List<Peak> find(DoubleFunction<Complex> background, DoubleFunction<Complex> response) {
        return Peak.find(
                sampled(8, t -> background.apply(t).add(noise(random, 1e-3))),
                sampled(
                        8,
                        t -> background
                                .apply(t)
                                .add(response.apply(t).multiply(2))
                                .add(noise(random, 1e-3))),
                sampled(8, t -> impulse(t).multiply(2)),
                10);
    }
}
