package org.flowverifier.controller.mfc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.flowverifier.controller.Rigs;
import org.flowverifier.controller.config.Config;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A make's keys on an MFC that the box does not drive itself. */
class UnusedMakeKeysTest {
    @ParameterizedTest
    @ValueSource(strings = {"prompt", "mqtt"})
    void aBadValueIsRefusedAndAGoodOneIsAccepted(String setpoints) {
        assertThatThrownBy(() -> config(setpoints, "'AB'")).hasMessageContaining("mfc.unit_letter: must be one letter");
        assertThatThrownBy(() -> config(setpoints, "5")).hasMessageContaining("mfc.unit_letter: must be text");
        assertThat(config(setpoints, "'b'").mfc("A").orElseThrow().port()).isEmpty();
    }

    private static Config config(String setpoints, String letter) {
        return Rigs.config(
                Rigs.TUBE,
                "[[mfc]]\nname = 'A'\ngas = 'N2'\nfull_scale = '200 sccm'\ntolerance_of_reading = '1 %'",
                "setpoints = '" + setpoints + "'",
                "unit_letter = " + letter);
    }
}
