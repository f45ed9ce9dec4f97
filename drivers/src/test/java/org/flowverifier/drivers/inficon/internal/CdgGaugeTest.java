package org.flowverifier.drivers.inficon.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.flowverifier.drivers.inficon.internal.ScriptedCdg.MS;
import static org.flowverifier.drivers.inficon.internal.ScriptedCdg.bytes;
import static org.flowverifier.drivers.inficon.internal.ScriptedCdg.frame;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.flowverifier.drivers.GaugeCalibration;
import org.flowverifier.drivers.HardwareException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The frames and the formula are those of INFICON's protocol description, tira49e1-a. */
class CdgGaugeTest {
    private final ScriptedCdg cdg = new ScriptedCdg();

    /** The manual prints this frame's checksum as 69, but its own rule gives 169, or A9. */
    @Test
    void theManualsExampleIs1000Torr() {
        cdg.send(bytes("07 02 10 00 7D 00 14 06 45"));
        assertThat(cdg.taken).isEmpty();

        cdg.send(bytes("07 02 10 00 7D 00 14 06 A9"));
        assertThat(cdg.gauge.pressurePa()).isCloseTo(133_322.368, within(1e-3));
        assertThat(cdg.gauge.isOverRange()).isFalse();
    }

    @ParameterizedTest
    @CsvSource({
        // Each mantissa, at half of full scale.
        "02 10 00 3E 80 14 04, 10, 5",
        "02 10 00 3E 80 14 16, 1100, 550",
        "02 10 00 3E 80 14 23, 2, 1",
        "02 10 00 3E 80 14 32, 0.25, 0.125",
        "02 10 00 3E 80 14 45, 500, 250",
        // A heated gauge at its temperature.
        "03 90 00 3E 80 14 06, 1000, 500",
        // On page 4, full scale is 32767 counts.
        "04 10 00 40 00 14 06, 1000, 500.0152593",
        "02 10 00 FF E0 14 06, 1000, -1",
        // The toggle bit, set-point relays and command errors say nothing of the reading.
        "02 18 1F 3E 80 14 06, 1000, 500"
    })
    void aFrameBecomesAPressure(String data, double fullScaleTorr, double torr) {
        var other = new ScriptedCdg(fullScaleTorr, data.startsWith("03"));
        other.send(frame(data));

        assertThat(other.taken.get(0).torr()).isCloseTo(torr, within(1e-7));
    }

    @Test
    void theCalibrationApplies() {
        var calibration = new GaugeCalibration(1000 * ScriptedCdg.PA_PER_TORR, 10, 5, 3, 1.002, 0.004);
        var gauge = new CdgGauge(new CdgSetup("/dev/ttyUSB0", calibration, false), cdg);
        gauge.start(0);
        cdg.listener.received(frame(16_000), 9, 0);
        gauge.poll(12 * MS);

        // 133322.368 (1.002 / 2 + 0.004 / 4) - 3
        assertThat(gauge.pressurePa()).isCloseTo(66_924.829, within(1e-3));
    }

    @ParameterizedTest
    @CsvSource({
        "02 10 00 7D 01 14 06, true, false",
        "04 10 00 7F FF 14 06, true, false",
        // An overflow sets the error bit, and the vessel must still be pumped out.
        "02 10 80 7F FF 14 06, true, false",
        "02 10 00 FD 00 14 06, false, true"
    })
    void aReadingOutsideTheRangeIsMarked(String data, boolean over, boolean under) {
        IntStream.range(0, 5).forEach(i -> cdg.send(frame(data)));

        assertThat(List.of(cdg.gauge.isOverRange(), cdg.gauge.isUnderRange())).containsExactly(over, under);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "02 00 00 3E 80 14 06 | is set to mbar",
                "02 20 00 3E 80 14 06 | is set to Pa",
                "02 10 00 3E 80 14 05 | full scale of 100 Torr, but the config has 1000 Torr",
                "04 10 00 3E 80 14 9C | no valid range",
                "03 10 00 3E 80 14 06 | warming up",
                "03 90 00 3E 80 14 06 | Set pressure_gauge.temperature",
                "02 16 00 3E 80 14 06 | adjusting its zero",
                "02 50 00 3E 80 14 06 | service mode",
                "02 10 80 3E 80 14 06 | reports an error"
            })
    void anUnfitFrameIsNeverUsedAndThreeInARowAreAFailure(String data, String cause) {
        for (int counts = 1; counts <= 2; counts++) {
            cdg.send(frame(counts));
            cdg.send(frame(data));
            cdg.send(frame(data));
        }

        assertThatThrownBy(() -> cdg.send(frame(data)))
                .isInstanceOf(HardwareException.class)
                .hasMessageContainingAll("/dev/ttyUSB0", cause);
        assertThat(cdg.countsTaken()).containsExactly(1L, 2L);
    }

    @Test
    void aFailureStandsUntilTheNextStart() {
        cdg.send(frame(1));
        cdg.listener.failed("the port has gone");
        assertThatThrownBy(() -> cdg.send(frame(2))).hasMessageContaining("cannot be read: the port has gone");
        cdg.runUntil(100 * MS);
        cdg.send(frame(3));

        cdg.gauge.start(cdg.nowNs);
        cdg.runUntil(200 * MS);
        assertThat(cdg.gauge.pressurePa()).as("a reading from before the start").isNaN();
        cdg.send(frame(4));
        assertThat(cdg.countsTaken()).containsExactly(1L, 4L);
    }

    @Test
    void aSilentGaugeHasFiveSecondsToConnect() {
        cdg.runUntil(4999 * MS);
        assertThat(cdg.gauge.isConnecting()).isTrue();

        cdg.runUntil(5000 * MS);
        assertThat(cdg.gauge.isConnecting()).isFalse();
        assertThat(cdg.gauge.staleMessage()).contains("sends no readings");
    }

    @Test
    void aLineOnWhichEveryThirdFrameIsDamagedIsAFailure() {
        assertThatThrownBy(() -> {
                    for (int i = 0; i < 100; i++) {
                        cdg.send(i % 3 == 0 ? bytes("07 02 10 00 7D 00 14 06 00") : frame(i));
                    }
                })
                .hasMessageContaining("fail their checksum");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8})
    void itJoinsInTheMiddleOfAFrameEvenIfTheReadingLooksLikeAFramesStart(int skipped) {
        // Read from its fifth byte on, this stream also has a first byte, a page and a checksum that fit.
        byte[] ambiguous = bytes("07 02 10 00 07 02 5F 06 80");
        cdg.send(Arrays.copyOfRange(ambiguous, skipped, 9));
        for (int i = 0; i < 5; i++) {
            cdg.send(ambiguous);
        }

        assertThat(cdg.countsTaken()).isEqualTo(Collections.nCopies(5, 0x0702L));
        assertThat(cdg.gauge.missedCount()).isZero();
    }

    @Test
    void ofFramesThatArriveTogetherOnlyTheLastIsUsed() {
        cdg.send(frame(1));
        cdg.runUntil(60 * MS);
        cdg.send(ByteBuffer.allocate(27)
                .put(frame(2))
                .put(frame(3))
                .put(frame(4))
                .array());

        assertThat(cdg.countsTaken()).containsExactly(1L, 4L);
        assertThat(cdg.gauge.missedCount()).isEqualTo(2);
    }

    @Test
    void takingAReadingAllocatesNothing() {
        var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long allocatedBytes = 0;
        int readings = 0;
        for (int i = 0; i < 1000; i++) {
            cdg.listener.received(frame(i), 9, i * 20 * MS);
            long before = threads.getCurrentThreadAllocatedBytes();
            readings += cdg.gauge.poll(i * 20 * MS + 12 * MS) ? 1 : 0;
            // The first readings load classes.
            allocatedBytes += i < 10 ? 0 : threads.getCurrentThreadAllocatedBytes() - before;
        }

        assertThat(readings).isEqualTo(1000);
        assertThat(allocatedBytes).as("less than any object for each reading").isLessThan(8 * 990);
    }
}
