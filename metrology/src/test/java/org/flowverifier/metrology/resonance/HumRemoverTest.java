package org.flowverifier.metrology.resonance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flowverifier.metrology.resonance.Signals.HALF_WIDTH_HZ;
import static org.flowverifier.metrology.resonance.Signals.NATURAL_HZ;
import static org.flowverifier.metrology.resonance.Signals.STEP_S;
import static org.flowverifier.metrology.resonance.Signals.decay;
import static org.flowverifier.metrology.resonance.Signals.noise;
import static org.flowverifier.metrology.resonance.Signals.sampled;

import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HumRemoverTest {
    private final Random random = new Random(1);

    /** The fit covers 1 s to 5 s. In that time the closest tone beats only 0.4 times against the mode. */
    @ParameterizedTest
    @ValueSource(doubles = {-3, 0.5, 0.1})
    void subtractsASteadyToneFromTheWholeRecord(double offsetHz) {
        Baseband cleaned = HumRemover.subtractTone(
                sampled(
                        6,
                        t -> decay(NATURAL_HZ, HALF_WIDTH_HZ, t)
                                .add(decay(NATURAL_HZ + offsetHz, 0, t).multiply(new Complex(0.03, 0.02)))
                                .add(noise(random, 1e-6))),
                50,
                250);
        assertThat(IntStream.range(0, 300)
                        .mapToDouble(i -> cleaned.values()
                                .get(i)
                                .subtract(decay(NATURAL_HZ, HALF_WIDTH_HZ, i * STEP_S))
                                .abs())
                        .max()
                        .orElseThrow())
                .isLessThan(1e-3);
    }

    @Test
    void doesNotMistakeNoiseForATone() {
        Baseband record = sampled(6, t -> decay(NATURAL_HZ, HALF_WIDTH_HZ, t).add(noise(random, 1e-3)));
        assertThat(HumRemover.subtractTone(record, 50, 250)).isEqualTo(record);
    }
}
