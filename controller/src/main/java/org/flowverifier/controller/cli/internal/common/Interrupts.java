package org.flowverifier.controller.cli.internal.common;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jline.utils.Signals;
import org.jspecify.annotations.Nullable;

/** While it is open, Ctrl-C, SIGTERM and SIGHUP ask for an orderly stop instead of ending the JVM. */
public final class Interrupts implements AutoCloseable {
    private static final Map<String, String> NAMES = Map.of("INT", "Ctrl-C", "TERM", "SIGTERM", "HUP", "a hang-up");

    private final Map<String, Object> previous = new HashMap<>();
    private final CountDownLatch arrival = new CountDownLatch(1);
    private volatile @Nullable String received;

    public Interrupts() {
        NAMES.forEach((signal, name) -> previous.put(signal, Signals.register(signal, () -> {
            received = name;
            arrival.countDown();
        })));
    }

    public Optional<String> received() {
        return Optional.ofNullable(received);
    }

    /** Waits for a signal, and returns whether one has come. */
    public boolean await(Duration longest) throws InterruptedException {
        return arrival.await(longest.toNanos(), TimeUnit.NANOSECONDS);
    }

    @Override
    public void close() {
        previous.forEach(Signals::unregister);
    }
}
