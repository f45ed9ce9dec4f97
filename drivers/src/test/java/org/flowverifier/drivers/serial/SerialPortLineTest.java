package org.flowverifier.drivers.serial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import org.flowverifier.drivers.serial.internal.Parity;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SerialPortLineTest {
    /** socat echoes what is written to its pseudo-terminal. */
    @Test
    void aBinaryExchangeKeepsEveryByteAndEndsWhenItIsComplete(@TempDir Path folder) throws Exception {
        assumeTrue(Files.exists(Path.of("/usr/bin/socat")));
        Path tty = folder.resolve("tty");
        Process echo = new ProcessBuilder("/usr/bin/socat", "PTY,raw,echo=0,link=" + tty, "PIPE").start();
        try (var line = new SerialPortLine(tty.toString(), 19_200, Parity.ODD)) {
            while (Files.notExists(tty) && echo.isAlive()) {
                Thread.sleep(5);
            }
            // NUL, CR, LF, XON, XOFF and a byte with its top bit set: all that a text line would drop or change.
            byte[] reply = line.exchange(HexFormat.of().parseHex("000d0a1113ff0102"), bytes -> bytes.length == 6);
            assertThat(HexFormat.of().formatHex(reply)).isEqualTo("000d0a1113ff");
        } finally {
            echo.destroy();
        }
    }
}
