package org.flowverifier.drivers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The frames are those of Trinamic's data sheet: an address, plus 80 hexadecimal to write, and 32 bits from the top down. */
class Tmc5160Test {
    private final FakeTmc5160 chip = new FakeTmc5160();
    private final Tmc5160 driver = chip.driver();

    @Test
    void aWriteIsOneFrame() {
        driver.write(0x6C, 0x000100C3);

        assertThat(chip.frames).containsExactly("ec000100c3");
    }

    @Test
    void aReadTakesItsAnswerFromTheNextFrame() {
        chip.registers[0x21] = 7;
        chip.registers[0x39] = -2048;

        assertThat(List.of(driver.read(0x21), driver.read(0x39))).containsExactly(7, -2048);
    }

    @ParameterizedTest
    @CsvSource({"0x11000000, its version reads 11", "0, its version reads 00", "0x30000040, Tie its SD_MODE pin low"})
    void anotherChipOrTheWrongModeIsRefused(int inputs, String cause) {
        chip.registers[0x04] = inputs;

        assertThatThrownBy(driver::identify).hasMessageContaining(cause);
    }

    @Test
    void aTransferIsTriedFiveTimes() {
        chip.failingTransfers = 4;
        driver.write(0x27, 1);
        assertThat(chip.registers[0x27]).isEqualTo(1);

        chip.failingTransfers = 5;
        assertThatThrownBy(() -> driver.write(0x27, 0)).hasMessageContaining("SPI transfers fail");
    }
}
