package org.flowverifier.controller.rateofrise;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ResidualGasTest {
    /** At 0.1 Pa/s, air makes up a hundredth of 5 kPa after 500 s. */
    @ParameterizedTest
    @CsvSource({"400, 5000, true", "600, 5000, false", "10, 6500, false", "10, 3000, false"})
    void theGasIsKeptOnlyWhileNoOtherCanHaveComeIn(long idleS, double pressurePa, boolean kept) {
        var residual = new ResidualGas(false);
        residual.remember(5000, 0.1);
        residual.tick(idleS * 1_000_000_000);
        assertThat(residual.take().test(pressurePa)).isEqualTo(kept);
        assertThat(residual.take().test(pressurePa)).isFalse();
    }
}
