package org.flowverifier.metrology.resonance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;

/** The speed of sound goes as the root of the temperature, so gas that is 6 K warmer than 295 K raises every mode by 1.01 %. */
class ModeSearchTest {
    private static final double WARM = Math.sqrt(301.0 / 295);
    private static final Peak MODE = new Peak(200 * WARM, 0.1);

    /** It is louder than the mode, and nearer to the prediction. */
    private static final Peak NEIGHBOUR = new Peak(199.8, 5);

    @Test
    void choosesThePeakThatTheOtherModesAgreeWith() {
        assertThat(ModeSearch.identify(window(NEIGHBOUR, MODE), List.of(other(400, WARM), other(600, WARM))))
                .isEqualTo(MODE);
    }

    @Test
    void prefersTheCloserAgreementWhenBothPeaksAreWithinTolerance() {
        assertThat(ModeSearch.identify(
                        window(new Peak(200 * (WARM - 0.005), 5), MODE), List.of(other(400, WARM + 0.0005))))
                .isEqualTo(MODE);
    }

    @Test
    void acceptsASinglePeakWhenNoOtherModeIsConfigured() {
        assertThat(ModeSearch.identify(window(MODE), List.of())).isEqualTo(MODE);
    }

    /** Argon's speed of sound is 8.6 % below nitrogen's: 321.7 m/s against 352.1 m/s at 25 °C. */
    @Test
    void refusesTheWrongGas() {
        assertThatThrownBy(() -> ModeSearch.identify(window(new Peak(200 * 321.7 / 352.1, 1)), List.of()))
                .hasMessageContainingAll("No resonance", "200.00 Hz", "the gas");
    }

    @Test
    void refusesAPeakThatTheOtherModesContradict() {
        assertThatThrownBy(() -> ModeSearch.identify(window(NEIGHBOUR), List.of(other(400, WARM))))
                .hasMessageContaining("do not agree");
    }

    @Test
    void refusesToGuessBetweenTwoPeaks() {
        assertThatThrownBy(() -> ModeSearch.identify(window(NEIGHBOUR, MODE), List.of()))
                .hasMessageContaining("Two resonances");
    }

    private static ModeSearch.Window window(Peak... peaks) {
        return new ModeSearch.Window(200, List.of(peaks));
    }

    private static ModeSearch.Window other(double predictedHz, double factor) {
        return new ModeSearch.Window(predictedHz, List.of(new Peak(predictedHz * factor, 1)));
    }
}
