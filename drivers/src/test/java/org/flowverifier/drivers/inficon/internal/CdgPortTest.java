package org.flowverifier.drivers.inficon.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.flowverifier.drivers.HardwareException;
import org.flowverifier.drivers.serial.internal.SerialPortStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The driver with its reader thread and the real serial library, on a pseudo-terminal that socat feeds. */
class CdgPortTest {
    private static final Path SOCAT = Path.of("/usr/bin/socat");
    /** It only ends a test that has failed. */
    private static final long TIMEOUT_NS = TimeUnit.SECONDS.toNanos(60);

    @TempDir
    Path folder;

    @Test
    void itReadsAPortNoticesItsLossAndOpensItAgain() throws Exception {
        if (!Files.isExecutable(SOCAT)) {
            String message = "SKIPPED CdgPortTest, which needs socat: apt-get install socat";
            System.out.println(message);
            abort(message);
        }
        String port = folder.resolve("tty").toString();
        Process adapter = plugIn(port);
        var gauge = new CdgGauge(ScriptedCdg.setup(port, 1000, false), new SerialPortStream(port, CdgGauge.BAUD));
        try {
            gauge.start(System.nanoTime());
            long beforeNs = System.nanoTime();
            // A port that is left in text mode would change or swallow CR and XOFF, the two bytes of this reading.
            feedUntilRead(adapter, gauge, 0x0D13);
            assertThat(gauge.pressurePa()).isCloseTo(3347 / 32.0 * ScriptedCdg.PA_PER_TORR, within(1e-6));
            assertThat(gauge.timeNs()).isBetween(beforeNs, System.nanoTime());

            unplug(adapter);
            assertThatThrownBy(() -> pollFor(gauge, TIMEOUT_NS, false)).hasMessageContainingAll(port, "cannot be read");

            adapter = plugIn(port);
            resetUntilRead(adapter, gauge);
            assertThat(gauge.pressurePa()).isCloseTo(133_322.368, within(1e-3));
        } finally {
            gauge.close();
            unplug(adapter);
        }
        assertThat(Thread.getAllStackTraces().keySet())
                .noneMatch(thread -> thread.getName().equals("serial-reader"));
    }

    /** A reset can coincide with the last failed attempt to open the port, and must then be repeated. */
    private static void resetUntilRead(Process adapter, CdgGauge gauge) throws IOException {
        gauge.start(System.nanoTime());
        try {
            feedUntilRead(adapter, gauge, 32_000);
        } catch (HardwareException earlierAttempt) {
            gauge.start(System.nanoTime());
            feedUntilRead(adapter, gauge, 32_000);
        }
    }

    private static void feedUntilRead(Process adapter, CdgGauge gauge, int counts) throws IOException {
        long startNs = System.nanoTime();
        do {
            assertThat(System.nanoTime() - startNs).as("the wait for a reading").isLessThan(TIMEOUT_NS);
            adapter.getOutputStream().write(ScriptedCdg.frame(counts));
            adapter.getOutputStream().flush();
        } while (!pollFor(gauge, 20 * ScriptedCdg.MS, true));
    }

    private static boolean pollFor(CdgGauge gauge, long durationNs, boolean untilReading) {
        for (long startNs = System.nanoTime(); System.nanoTime() - startNs < durationNs; ) {
            if (gauge.poll(System.nanoTime()) && untilReading) {
                return true;
            }
            LockSupport.parkNanos(ScriptedCdg.MS);
        }
        return false;
    }

    /** What is written to the process comes out of the port. The terminal starts in text mode, as a real port does. */
    private static Process plugIn(String port) throws IOException {
        Process socat = new ProcessBuilder(SOCAT.toString(), "-u", "STDIN", "PTY,link=" + port).start();
        while (Files.notExists(Path.of(port)) && socat.isAlive()) {
            LockSupport.parkNanos(ScriptedCdg.MS);
        }
        return socat;
    }

    private static void unplug(Process socat) throws InterruptedException {
        socat.destroy();
        socat.waitFor();
    }
}
