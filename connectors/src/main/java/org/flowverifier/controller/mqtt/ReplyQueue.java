package org.flowverifier.controller.mqtt;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.flowverifier.controller.Json;
import org.flowverifier.controller.internal.Alerts;
import org.jspecify.annotations.Nullable;

/** The replies that are waiting to be published. Any thread may add one, without blocking. */
final class ReplyQueue {
    private static final int MOST_WAITING = 256;

    private final String topic;
    private final Alerts alerts;
    private final Queue<Reply> waiting = new ConcurrentLinkedQueue<>();
    private final AtomicLong dropped = new AtomicLong();
    private volatile Runnable onAdded = () -> {};

    ReplyQueue(String topic, Alerts alerts) {
        this.topic = topic;
        this.alerts = alerts;
    }

    void onAdded(Runnable wake) {
        onAdded = wake;
    }

    void add(@Nullable String id, String outcome, @Nullable String error) {
        add(Reply.of(id, outcome, error));
    }

    /** If the queue is full, the reply is dropped and counted. */
    void add(Reply reply) {
        if (waiting.size() < MOST_WAITING) {
            addAlways(reply);
        } else {
            countDropped();
        }
    }

    /** Adds a reply even if the queue is full. A flood of other commands must not displace the replies of a run. */
    void addAlways(Reply reply) {
        waiting.add(reply);
        onAdded.run();
    }

    void countDropped() {
        alerts.raiseQuietly(
                "replies-dropped",
                "Commands that came too fast to be answered: " + dropped.incrementAndGet()
                        + ". Every abort among them was obeyed.");
    }

    /** Sends at most one full queue, so that a flood of commands cannot hold up the publisher. */
    void send(BrokerLink link, MessageSizeLimiter limiter) throws MqttException {
        for (int count = 0; count < MOST_WAITING && !waiting.isEmpty(); count++) {
            Reply reply = waiting.element();
            if (!limiter.publish(link, topic, Json.write(reply), false)) {
                limiter.publish(link, topic, Json.write(reply.shortened()), false);
            }
            waiting.remove();
        }
    }
}
