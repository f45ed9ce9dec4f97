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

/** The setpoint that the tool is being asked for, and its confirmation. */
final class SetpointRequests {
    private static final long POLL_NS = TimeUnit.MILLISECONDS.toNanos(20);

    private final String topic;
    private final AtomicReference<@Nullable Object> unsent = new AtomicReference<>();
    private final Map<String, CompletableFuture<Boolean>> awaited = new ConcurrentHashMap<>();

    SetpointRequests(String topic) {
        this.topic = topic;
    }

    /** Whether the tool confirmed that id in time. A stop ends the wait for any setpoint but zero. */
    boolean ask(String id, Object order, Duration timeout, BooleanSupplier stopping) {
        var confirmed = new CompletableFuture<Boolean>();
        boolean flowing = Json.tree(order).path("setpoint").asDouble() != 0;
        awaited.put(id, confirmed);
        unsent.set(order);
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

    /** False if no setpoint with this id is waiting. */
    boolean confirm(String id) {
        return awaited.getOrDefault(id, CompletableFuture.completedFuture(false))
                .complete(true);
    }

    /** On the publisher's thread. */
    void send(BrokerLink link, MessageSizeLimiter guard) throws MqttException {
        Object order = unsent.get();
        if (order != null) {
            guard.publish(link, topic, Json.write(order), false);
            unsent.compareAndSet(order, null);
        }
    }
}
