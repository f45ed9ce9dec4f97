package org.flowverifier.controller.wiring;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;

/**
 * Detects that the whole process was paused, as by SIGSTOP. Real chips and gas would have kept going during the pause.
 */
final class PauseDetector implements AutoCloseable {
    private static final long CHECK_PERIOD_NS = TimeUnit.MILLISECONDS.toNanos(200);
    /** A shorter pause is put down to a busy machine, which must not spoil a simulated run. */
    private static final long SHORTEST_PAUSE_NS = TimeUnit.SECONDS.toNanos(2);

    private final AtomicLong checkedNs = new AtomicLong(System.nanoTime());
    private final AtomicLong pausedNs = new AtomicLong();
    private volatile boolean closed;

    /** Checks on a thread of its own, so that a loop that only waits for its consumers does not count as paused. */
    PauseDetector() {
        var thread = new Thread(
                () -> {
                    while (!closed) {
                        check();
                        LockSupport.parkNanos(CHECK_PERIOD_NS);
                    }
                },
                "simulated-time");
        thread.setDaemon(true);
        thread.start();
    }

    /** Returns how long the process has been paused since the last call. */
    long takePausedNs() {
        check();
        return pausedNs.getAndSet(0);
    }

    @Override
    public void close() {
        closed = true;
    }

    private void check() {
        long nowNs = System.nanoTime();
        long gapNs = nowNs - checkedNs.getAndSet(nowNs);
        if (gapNs >= SHORTEST_PAUSE_NS) {
            pausedNs.addAndGet(gapNs);
        }
    }
}
