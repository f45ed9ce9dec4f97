package org.flowverifier.metrology.resonance;

import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;

/** Baseband records of a damped oscillator, from the closed-form solutions of dz/dt = pole z + 2 pi g gain x. */
final class Signals {
    /** Argon at 1.3 MPa in mode (2,0,0), from Pope, Schmidt and Gillis, "Dynamic Measurement of Gas Flow using Acoustic Resonance Tracking". */
    static final double NATURAL_HZ = 213.684;

    static final double HALF_WIDTH_HZ = 0.0665;
    static final double CENTRE_HZ = 213.5;
    static final double STEP_S = 0.02;

    private Signals() {}

    static Baseband sampled(double durationS, DoubleFunction<Complex> signal) {
        return new Baseband(
                CENTRE_HZ,
                STEP_S,
                IntStream.range(0, (int) Math.round(durationS / STEP_S))
                        .mapToObj(i -> signal.apply(i * STEP_S))
                        .toList());
    }

    /** An oscillation of unit amplitude at time 0. With a half-width of 0 it is a steady tone. */
    static Complex decay(double frequencyHz, double halfWidthHz, double timeS) {
        return new Complex(-halfWidthHz, frequencyHz - CENTRE_HZ)
                .multiply(2 * Math.PI * timeS)
                .exp();
    }

    static Complex noise(Random random, double size) {
        return new Complex(size * random.nextGaussian(), size * random.nextGaussian());
    }

    /** A drive of unit area at time 0, whose spectrum is flat. */
    static Complex impulse(double timeS) {
        return new Complex(timeS == 0 ? 1 / STEP_S : 0);
    }

    /** The response to {@link #impulse} of a mode with unit gain. The sample on the jump takes the jump's midpoint. */
    static Complex impulseResponse(double frequencyHz, double halfWidthHz, double timeS) {
        return decay(frequencyHz, halfWidthHz, timeS).multiply(2 * Math.PI * halfWidthHz * (timeS == 0 ? 0.5 : 1));
    }
}
