package org.flowverifier.simulator.inficon.internal;

import java.io.ByteArrayOutputStream;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;

/**
 * A serial line and a USB adapter with the slowest usual setting: it passes its bytes on only every 16 ms. So frames reach the
 * host late, unevenly and in pieces, and the delay beats against the frame rate.
 */
public final class UsbSerialAdapter {
    /** The program that reads the port. */
    public interface Host {
        void received(byte[] bytes, long timeNs);

        /** Called again and again while the adapter is unplugged, as the host's attempts to open it would fail. */
        void portMissing();
    }

    private static final long LATENCY_TIMER_NS = TimeUnit.MILLISECONDS.toNanos(16);
    /** The host's thread wakes up to so much later. */
    private static final long WAKE_UP_NS = TimeUnit.MILLISECONDS.toNanos(1);
    /** A start bit, eight data bits and a stop bit. */
    private static final int BITS_PER_BYTE = 10;

    private record OnTheWire(byte value, long completeNs) {}

    private final long byteNs;
    private final SplittableRandom random;
    private final Host host;
    private final Deque<OnTheWire> bytes = new ArrayDeque<>();
    private boolean pluggedIn = true;
    private long timerNs;
    private long wakeNs;

    UsbSerialAdapter(int baud, SplittableRandom random, Host host) {
        this.random = random;
        this.host = host;
        byteNs = BITS_PER_BYTE * TimeUnit.SECONDS.toNanos(1) / baud;
        timerNs = random.nextLong(LATENCY_TIMER_NS);
        wakeNs = timerNs;
    }

    void setPluggedIn(boolean plugged) {
        pluggedIn = plugged;
    }

    /** The instrument begins to send these bytes at this time. */
    void receive(byte[] sent, long startNs) {
        for (int i = 0; i < sent.length; i++) {
            bytes.add(new OnTheWire(sent[i], startNs + (i + 1) * byteNs));
        }
    }

    void advanceTo(long timeNs) {
        while (wakeNs <= timeNs) {
            var packet = new ByteArrayOutputStream();
            while (!bytes.isEmpty() && bytes.element().completeNs <= timerNs) {
                packet.write(bytes.remove().value);
            }
            if (!pluggedIn) {
                host.portMissing();
            } else if (packet.size() > 0) {
                host.received(packet.toByteArray(), wakeNs);
            }
            timerNs += LATENCY_TIMER_NS;
            wakeNs = timerNs + random.nextLong(WAKE_UP_NS);
        }
    }
}
