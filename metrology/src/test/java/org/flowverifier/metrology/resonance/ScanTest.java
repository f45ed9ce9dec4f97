package org.flowverifier.metrology.resonance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.flowverifier.metrology.resonance.Signals.CENTRE_HZ;
import static org.flowverifier.metrology.resonance.Signals.HALF_WIDTH_HZ;
import static org.flowverifier.metrology.resonance.Signals.NATURAL_HZ;
import static org.flowverifier.metrology.resonance.Signals.impulse;
import static org.flowverifier.metrology.resonance.Signals.impulseResponse;
import static org.flowverifier.metrology.resonance.Signals.noise;
import static org.flowverifier.metrology.resonance.Signals.sampled;

import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ScanTest {
    private final Random random = new Random(1);

    /** Lock-in amplifiers differ in the sign of their quadrature output. */
    @ParameterizedTest
    @ValueSource(ints = {1, -1})
    void fitsALorentzianOnABackgroundWithEitherSignOfQuadrature(int sign) {
        Resonance found = scan(213.45, 0.02, 25, sign).fit();
        assertThat(found.frequencyHz().value())
                .isCloseTo(NATURAL_HZ, within(3 * found.frequencyHz().standardUncertainty()));
        assertThat(found.halfWidthHz().value())
                .isCloseTo(HALF_WIDTH_HZ, within(3 * found.halfWidthHz().standardUncertainty()));
        assertThat(found.frequencyHz().standardUncertainty()).isLessThan(1e-4);
        assertThat(found.halfWidthHz().standardUncertainty()).isLessThan(1e-4);
    }

    @Test
    void refusesTooFewPointsAndAScanOfOneFlank() {
        assertThatThrownBy(() -> scan(213.6, 0.03, 6, 1).fit()).hasMessageContaining("7 frequencies");
        assertThatThrownBy(() -> scan(213.72, 0.02, 25, 1).fit()).hasMessageContaining("both sides of the peak");
    }

    @Test
    void dividesTheMicrophonesSpectrumByTheDrives() {
        Scan scan = Scan.of(
                sampled(30, t -> impulseResponse(NATURAL_HZ, HALF_WIDTH_HZ, t).multiply(3)),
                sampled(30, t -> impulse(t).multiply(2)),
                213.7,
                0.3);
        // A record of 30 s resolves 1/30 Hz, so there is room for 9 points on each side.
        assertThat(scan.points())
                .hasSize(19)
                .allSatisfy(point -> assertThat(point.response()
                                .subtract(lorentzian(point.frequencyHz()).multiply(1.5))
                                .abs())
                        .isLessThan(1e-4));
        assertThat(scan.points().get(0).frequencyHz()).isCloseTo(213.4, within(1e-9));
    }

    /** A Lorentzian falls to a fifth of its peak at g sqrt(24) from it. The search widens in steps of 10 %. */
    @Test
    void theUsableSpanEndsWhereTheResponseIsAFifthOfItsPeak() {
        assertThat(Scan.halfSpanHz(sampled(10, t -> impulseResponse(CENTRE_HZ, 0.2, t)), sampled(10, Signals::impulse)))
                .isBetween(0.2 * Math.sqrt(24), 1.1 * 0.2 * Math.sqrt(24));
    }

    private Scan scan(double firstHz, double stepHz, int count, int quadratureSign) {
        return new Scan(IntStream.range(0, count)
                .mapToObj(i -> {
                    double frequencyHz = firstHz + i * stepHz;
                    Complex response = lorentzian(frequencyHz)
                            .multiply(new Complex(-1.2, 1.6))
                            .add(new Complex(0.1, -0.05))
                            .add(noise(random, 1e-3));
                    return new Scan.Point(frequencyHz, quadratureSign > 0 ? response : response.conjugate());
                })
                .toList());
    }

    private static Complex lorentzian(double frequencyHz) {
        return new Complex(HALF_WIDTH_HZ).divide(new Complex(HALF_WIDTH_HZ, frequencyHz - NATURAL_HZ));
    }
}
