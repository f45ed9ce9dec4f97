package org.flowverifier.controller.host;

import com.sun.jna.Library;
import com.sun.jna.Native;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/** Reports readiness, status and watchdog keep-alives to systemd. Outside a unit it does nothing. */
public final class Systemd {
    private static final int FEEDS_A_PERIOD = 4;

    interface Daemon extends Library {
        int sd_notify(int unsetEnvironment, String state);
    }

    private final Optional<Daemon> daemon = Optional.ofNullable(System.getenv("NOTIFY_SOCKET"))
            .map(socket -> Native.load("libsystemd.so.0", Daemon.class));
    private final Optional<Long> feedingNs = Optional.ofNullable(System.getenv("WATCHDOG_USEC"))
            .map(micros -> TimeUnit.MICROSECONDS.toNanos(Long.parseLong(micros)) / FEEDS_A_PERIOD);
    private long fedNs = System.nanoTime();
    private long fedCycles;
    private String shown = "";

    public void ready() {
        send("READY=1");
    }

    public void show(String status) {
        if (!status.equals(shown)) {
            shown = status;
            send("STATUS=" + status.replace('\n', ' '));
        }
    }

    /** Sends a keep-alive only if the loop has cycled since the last one. Call it often. */
    public void feed(long loopCycles) {
        if (feedingNs.isPresent() && System.nanoTime() - fedNs >= feedingNs.get() && loopCycles != fedCycles) {
            fedNs = System.nanoTime();
            fedCycles = loopCycles;
            send("WATCHDOG=1");
        }
    }

    public void stopping() {
        send("STOPPING=1");
    }

    private void send(String state) {
        daemon.ifPresent(library -> library.sd_notify(0, state));
    }
}
