package org.flowverifier.controller.mqtt;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.flowverifier.controller.Json;
import org.jspecify.annotations.Nullable;

/** Asks the process tool to set an MFC, and waits for its confirmation. */
final class SetpointRequests {
    private static final long POLL_NS = TimeUnit.MILLISECONDS.toNanos(20);

    private final String topic;
    private final AtomicReference<@Nullable Object> unsent = new AtomicReference<>();
    private final Map<String, CompletableFuture<Boolean>> awaited = new ConcurrentHashMap<>();

    SetpointRequests(String topic) {
        this.topic = topic;
    }

    /**
     * Returns whether the tool confirmed that id before the timeout. An abort ends the wait, unless the setpoint is
     * zero.
     */
    boolean ask(String id, Object request, Duration timeout, BooleanSupplier stopping) {
        var confirmed = new CompletableFuture<Boolean>();
        boolean flowing = Json.tree(request).path("setpoint").asDouble() != 0;
        awaited.put(id, confirmed);
        unsent.set(request);
        try {
            long startNs = System.nanoTime();
            while (!confirmed.isDone()
                    && System.nanoTime() - startNs < timeout.toNanos()
                    && !(flowing && stopping.getAsBoolean())) {
                LockSupport.parkNanos(POLL_NS);
            }
            return confirmed.isDone();
        } finally {
            unsent.set(null);
            awaited.remove(id);
        }
    }

    /** Takes a confirmation. Returns false if no request with this id is waiting. */
    boolean confirm(String id) {
        return awaited.getOrDefault(id, CompletableFuture.completedFuture(false))
                .complete(true);
    }

    /** Publishes the request, if one is waiting. Runs on the publisher's thread. */
    void send(BrokerLink link, MessageSizeLimiter limiter) throws MqttException {
        Object request = unsent.get();
        if (request != null) {
            limiter.publish(link, topic, Json.write(request), false);
            unsent.compareAndSet(request, null);
        }
    }
}
