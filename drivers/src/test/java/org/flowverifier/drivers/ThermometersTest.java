package org.flowverifier.drivers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The resistances are rows of the IEC 60751 table, which is rounded to about 0.02 K. */
class ThermometersTest {
    private final FakeAds1263 chip = new FakeAds1263();
    private final Thermometers thermometers = new Thermometers(
            chip.driver("temperature"), new ThermometerChain(3900, Collections.nCopies(3, Pt100.STANDARD)));

    @BeforeEach
    void start() {
        thermometers.start(0);
    }

    @Test
    void itDrives500MicroampsThroughTheReferenceResistorAndChops() {
        assertThat(Arrays.copyOfRange(chip.registers, 0x03, 0x06))
                .as("MODE0 to MODE2")
                .containsExactly(0x10, 0x80, 0x44);
        assertThat(Arrays.copyOfRange(chip.registers, 0x0D, 0x10))
                .as("IDACMUX to REFMUX")
                .containsExactly(0xBA, 0x04, 0x09);
    }

    @Test
    void itScansTheFittedSensorsInTurn() {
        List<Integer> inputs = new ArrayList<>();
        for (int i = 0; i < 4; i++) {
            inputs.add(chip.registers[0x06]);
            read(100);
        }

        assertThat(inputs).containsExactly(0x23, 0x45, 0x67, 0x23);
    }

    @Test
    void theMeanWaitsForEverySensor() {
        read(107.79); // 20 °C
        read(100.00); // 0 °C
        assertThat(thermometers.meanK()).isNaN();

        read(138.51); // 100 °C
        assertThat(thermometers.meanK()).isCloseTo(273.15 + 40, within(0.02));
        assertThat(thermometers.spreadK()).isCloseTo(100, within(0.02));
    }

    /** Shorted, at -60 °C, and at 210 °C. */
    @ParameterizedTest
    @ValueSource(doubles = {0, 76.33, 179.53})
    void anImplausibleSensorIsNamedAndVoidsTheMean(double ohm) {
        IntStream.range(0, 4).forEach(i -> read(109.73));

        assertThatThrownBy(() -> read(ohm)).hasMessageContaining("Thermometer 2 reads");
        assertThat(thermometers.meanK()).isNaN();
    }

    private void read(double ohm) {
        chip.convert(16 * ohm / 3900);
        assertThat(thermometers.poll(0)).isTrue();
    }
}
