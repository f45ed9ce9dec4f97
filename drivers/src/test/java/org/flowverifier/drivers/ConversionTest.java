package org.flowverifier.drivers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The drivers' arithmetic. The controller's tests run them whole, against the chip emulators. */
class ConversionTest {
    @Test
    void crcMatchesThePublishedExample() {
        assertThat(Ads1263.crc(0x12345678)).isEqualTo(0x1C);
    }

    /** Rows of the IEC 60751 table, which is rounded to 0.01 ohm, or 0.02 K. */
    @ParameterizedTest
    @CsvSource({"18.52, -200", "60.26, -100", "100.00, 0", "109.73, 25", "138.51, 100", "175.86, 200"})
    void aStandardSensorFollowsTheStandard(double ohm, double celsius) {
        assertThat(Pt100.STANDARD.temperatureK(ohm)).isCloseTo(celsius + 273.15, within(0.02));
    }

    /** The Callendar-Van Dusen equation, with the coefficients and the range of IEC 60751. */
    @Test
    void aStandardSensorInvertsTheStandardsEquationOverItsWholeRange() {
        for (double t = -200; t <= 850; t += 10) {
            double ohm =
                    100 * (1 + 3.9083e-3 * t - 5.775e-7 * t * t + (t < 0 ? -4.183e-12 * (t - 100) * t * t * t : 0));
            assertThat(Pt100.STANDARD.temperatureK(ohm)).isCloseTo(t + 273.15, within(1e-9));
        }
    }

    @Test
    void aStandardSensorFollowsAWholeOutsideTable() throws IOException {
        Path table = Path.of(System.getProperty("shared.directory", "../../shared"), "outside/pt100-table/pt100.csv")
                .normalize();
        if (!Files.exists(table)) {
            String message = "SKIPPED reference check in ConversionTest.aStandardSensorFollowsAWholeOutsideTable: "
                    + table + " is missing.";
            System.out.println(message);
            abort(message);
        }
        List<String> rows = Files.readAllLines(table);
        assertThat(rows).hasSize(1052);
        for (String row : rows.subList(1, rows.size())) {
            double ohm = Double.parseDouble(row.split(",")[1]);
            assertThat(Double.parseDouble(row.split(",")[0]) + 273.15)
                    .isBetween(Pt100.STANDARD.temperatureK(ohm - 0.015), Pt100.STANDARD.temperatureK(ohm + 0.015));
        }
    }

    @Test
    void aSensorUsesItsOwnCoefficients() {
        // 100.05 (1 + 0.00391 * 20 - 6e-7 * 400)
        assertThat(new Pt100(100.05, 3.91e-3, -6e-7, 0).temperatureK(107.849898))
                .isCloseTo(293.15, within(1e-6));
    }

    @Test
    void aGaugeUsesItsCalibration() {
        // Half of full scale: 1000 (1.002 / 2 + 0.004 / 4) - 3
        assertThat(new GaugeCalibration(1000, 10, 5, 3, 1.002, 0.004).pressurePa(1))
                .isCloseTo(499, within(1e-9));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.99, 0.9994, 1.01})
    void timesFollowTheHostThroughAnOffOscillatorAndGaps(double periodShare) {
        var clock = new ConversionClock(1e7);
        long originNs = Long.MAX_VALUE - 5_000_000_000L;
        long missed = 0;
        for (int i = 0; i < 6000; i++) {
            if (i % 1000 >= 990 && i < 5000) {
                continue;
            }
            double trueNs = i * 1e7 * periodShare + 123_456;
            missed += clock.observe(originNs + (long) (Math.ceil(trueNs / 1e6) * 1e6) - 500_000);
            if (i > 1000) {
                assertThat((double) (clock.timeNs() - originNs)).isCloseTo(trueNs, within(1e5));
            }
        }
        assertThat(missed).isEqualTo(50);
    }
}
