package org.flowverifier.controller.result.internal;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RoundedTest {
    /** The first row is the example of GUM 7.2.6, and the second is that of GUM 7.2.4. */
    @ParameterizedTest
    @CsvSource({
        "10.05762, 0.027, 10.058 +/- 0.027",
        "100.021472, 0.000791, 100.02147 +/- 0.00079",
        "200.8, 0.5, 200.80 +/- 0.50",
        "20.1337, 0.0996, 20.13 +/- 0.10",
        "12345.6, 151, 12350 +/- 150",
        "-0.0004, 0.12, 0.00 +/- 0.12",
        "7.49512e-5, 2.71e-8, (7.4951 +/- 0.0027)e-5",
        "-2e-12, 3.14e-11, (-0.2 +/- 3.1)e-11",
        "123456789, 4321, (1.234568 +/- 0.000043)e8",
        "1.23456789, 0, 1.23457",
        "1.5, NaN, 1.5",
        "NaN, 1, NaN"
    })
    void roundsTheValueToTheUncertaintysSecondDigit(double value, double uncertainty, String expected) {
        assertThat(Rounded.of(value, uncertainty).interval()).isEqualTo(expected);
    }

    @Test
    void signsOnlyAnErrorThatIsPositiveAfterRounding() {
        assertThat(Rounded.plain(0.4034, 0.036).signed().interval("±")).isEqualTo("+0.403 ± 0.036");
        assertThat(Rounded.plain(-0.4034, 0.036).signed().value()).isEqualTo("-0.403");
        assertThat(Rounded.plain(0.0001, 0.036).signed().value()).isEqualTo("0.000");
        assertThat(Rounded.plain(0.0001, 0.00036).signed().value()).isEqualTo("+0.00010");
    }

    @Test
    void keepsAnUncertaintysTrailingZero() {
        assertThat(Rounded.twoDigits(0.1)).isEqualTo("0.10");
        assertThat(Rounded.twoDigits(3e-8)).isEqualTo("3.0e-8");
        assertThat(Rounded.twoDigits(0)).isEqualTo("0");
    }
}
