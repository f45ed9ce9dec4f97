package org.flowverifier.simulator.inficon.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.util.HexFormat;
import java.util.Set;
import org.flowverifier.simulator.board.Sensors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CdgEmulatorTest implements UsbSerialAdapter.Host {
    private final ByteArrayOutputStream wire = new ByteArrayOutputStream();

    /** The first row is the example in INFICON's tira49e1-a, with its checksum corrected. The others follow its tables. */
    @ParameterizedTest
    @CsvSource({
        "1000, false, 1000, 07 02 10 00 7d 00 14 06 a9",
        "2.5, true, 1.25, 07 03 90 00 3e 80 14 33 98",
        "0.1, false, 0.2, 07 02 10 80 7f ff 14 02 26",
        "1000, false, -1, 07 02 10 18 ff e0 14 06 23"
    })
    void itJoinsMidFrameAndThenSendsFiftyFramesASecond(
            double fullScaleTorr, boolean heated, double torr, String frame) {
        var head = new Sensors.Gauge(fullScaleTorr * 101_325 / 760, 10, 5, 0, 1, 0);
        var gauge = new CdgEmulator(head, heated, 1, this);
        while (gauge.nextSampleNs() < 1e9) {
            gauge.sample(torr * 101_325 / 760, Set.of());
        }
        gauge.advanceTo(2_000_000_000);

        assertThat(HexFormat.ofDelimiter(" ").formatHex(wire.toByteArray())).endsWith((" " + frame).repeat(49));
        assertThat(wire.size()).isBetween(49 * 9 + 1, 49 * 9 + 8);
    }

    /** Of 5000 frames, 1.5 % lose 4.5 bytes on average. That is 338 bytes, with a standard deviation of 44. */
    @Test
    void aNoisyLineLosesBytes() {
        var gauge = new CdgEmulator(new Sensors.Gauge(101_325 / 0.76, 10, 5, 0, 1, 0), false, 1, this);
        gauge.setFault("noisy-gauge-line", true);
        for (int i = 0; i < 5000; i++) {
            gauge.sample(0, Set.of());
        }
        gauge.advanceTo(101_000_000_000L);

        assertThat(5000 * 9 - wire.size()).isBetween(200, 480);
    }

    @Override
    public void received(byte[] bytes, long timeNs) {
        wire.writeBytes(bytes);
    }

    @Override
    public void portMissing() {
        throw new AssertionError("The adapter is plugged in");
    }
}
