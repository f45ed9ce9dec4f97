package org.flowverifier.metrology.resonance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.flowverifier.metrology.resonance.Signals.HALF_WIDTH_HZ;
import static org.flowverifier.metrology.resonance.Signals.NATURAL_HZ;
import static org.flowverifier.metrology.resonance.Signals.STEP_S;
import static org.flowverifier.metrology.resonance.Signals.decay;
import static org.flowverifier.metrology.resonance.Signals.noise;
import static org.flowverifier.metrology.resonance.Signals.sampled;

import java.util.Random;
import java.util.function.DoubleFunction;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexUtils;
import org.junit.jupiter.api.Test;

class RingDownTest {
    private final Random random = new Random(1);

    /** The paper rounds Q = f / 2g = 1606.6 to 1600. */
    @Test
    void recoversThePapersFrequencyHalfWidthAndQualityFactor() {
        Resonance found = RingDown.find(
                        sampled(8, t -> driveStopsAtTwoSeconds(t).add(noise(random, 1e-3))), 0.1)
                .resonance();
        assertThat(found.frequencyHz().value())
                .isCloseTo(NATURAL_HZ, within(3 * found.frequencyHz().standardUncertainty()));
        assertThat(found.halfWidthHz().value())
                .isCloseTo(HALF_WIDTH_HZ, within(3 * found.halfWidthHz().standardUncertainty()));
        assertThat(found.frequencyHz().standardUncertainty()).isLessThan(1e-4);
        assertThat(found.halfWidthHz().standardUncertainty()).isLessThan(1e-4);
        assertThat(found.quality().value()).isCloseTo(1606.6, within(5.0));
    }

    /** A frequency of f + a t adds pi a t^2 to the phase. */
    @Test
    void followsADriftingFrequency() {
        RingDown found = RingDown.find(
                sampled(
                        6,
                        t -> decay(NATURAL_HZ + 0.01 * t / 2, HALF_WIDTH_HZ, t).add(noise(random, 1e-5))),
                0);
        assertThat(found.driftHzPerS()).isCloseTo(0.01, within(1e-5));
        assertThat(found.frequencyHzAt(0)).isCloseTo(NATURAL_HZ, within(1e-5));
        assertThat(found.frequencyHzAt(5)).isCloseTo(NATURAL_HZ + 0.05, within(1e-5));
    }

    /** The drive is two half-widths off resonance, where the steady response lags by 63 degrees. That lag is not part of the gain. */
    @Test
    void recoversTheTransducersGainFromADriveOffResonance() {
        Complex gain = ComplexUtils.polar2Complex(0.7, 1.1);
        double driveHz = NATURAL_HZ + 2 * HALF_WIDTH_HZ;
        // The drive stops halfway between two samples, where the trapezoid rule puts a jump.
        double stopS = 3 + STEP_S / 2;
        DoubleFunction<Complex> driven = t -> decay(driveHz, 0, t)
                .subtract(decay(NATURAL_HZ, HALF_WIDTH_HZ, t))
                .multiply(gain)
                .divide(new Complex(1, 2));
        Baseband loopback = sampled(9, t -> t < stopS ? decay(driveHz, 0, t) : Complex.ZERO);
        Baseband microphone = sampled(
                9,
                t -> (t < stopS
                                ? driven.apply(t)
                                : driven.apply(stopS).multiply(decay(NATURAL_HZ, HALF_WIDTH_HZ, t - stopS)))
                        .add(noise(random, 1e-6)));
        RingDown found = RingDown.after(microphone, loopback, 0.1);
        assertThat(found.resonance().frequencyHz().value()).isCloseTo(NATURAL_HZ, within(1e-5));
        assertThat(found.gain(microphone, loopback, 0).subtract(gain).abs()).isLessThan(1e-3);
    }

    @Test
    void humBesideTheModeDoesNotShiftIt() {
        Resonance found = RingDown.find(
                        sampled(
                                8,
                                t -> driveStopsAtTwoSeconds(t)
                                        .add(decay(NATURAL_HZ + 0.4, 0, t).multiply(0.05))
                                        .add(noise(random, 1e-4))),
                        0.1)
                .resonance();
        assertThat(found.frequencyHz().value()).isCloseTo(NATURAL_HZ, within(5e-5));
        assertThat(found.halfWidthHz().value()).isCloseTo(HALF_WIDTH_HZ, within(5e-5));
    }

    @Test
    void refusesASteadyToneAndSilence() {
        Baseband loopback = sampled(8, t -> t < 2 ? Complex.ONE : Complex.ZERO);
        Baseband tone = sampled(8, t -> decay(NATURAL_HZ, 0, t).add(noise(random, 1e-3)));
        assertThatThrownBy(() -> RingDown.after(tone, loopback, 0.1)).hasMessageContaining("does not die away");
        assertThatThrownBy(() -> RingDown.find(sampled(8, t -> Complex.ZERO), 0.1))
                .hasMessageContaining("does not die away");
    }

    private static Complex driveStopsAtTwoSeconds(double timeS) {
        return decay(NATURAL_HZ, timeS < 2 ? 0 : HALF_WIDTH_HZ, timeS - 2);
    }
}
