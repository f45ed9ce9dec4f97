package org.flowverifier.controller.mqtt;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.flowverifier.controller.Json;
import org.flowverifier.controller.internal.Alerts;
import org.jspecify.annotations.Nullable;

/** The replies that wait for the broker. Any thread may add one, and none waits. */
final class ReplyQueue {
    private static final int MOST_WAITING = 256;

    private final String topic;
    private final Alerts alerts;
    private final Queue<Reply> waiting = new ConcurrentLinkedQueue<>();
    private final AtomicLong dropped = new AtomicLong();
    private volatile Runnable onNews = () -> {};

    ReplyQueue(String topic, Alerts alerts) {
        this.topic = topic;
        this.alerts = alerts;
    }

    void onNews(Runnable wake) {
        onNews = wake;
    }

    void add(@Nullable String id, String outcome, @Nullable String error) {
        add(Reply.of(id, outcome, error));
    }

    /** Dropped, and counted, if too many are waiting. */
    void add(Reply reply) {
        if (waiting.size() < MOST_WAITING) {
            addAlways(reply);
        } else {
            countDropped();
        }
    }

    /** For the replies of a run, which a flood of other commands must not push out. */
    void addAlways(Reply reply) {
        waiting.add(reply);
        onNews.run();
    }

    void countDropped() {
        alerts.raiseQuietly(
                "replies-dropped",
                "Commands that came too fast to be answered: " + dropped.incrementAndGet()
                        + ". Every abort among them was obeyed.");
    }

    /** Not all of them, if they keep coming. */
    void send(BrokerLink link, MessageSizeLimiter guard) throws MqttException {
        for (int count = 0; count < MOST_WAITING && !waiting.isEmpty(); count++) {
            Reply reply = waiting.element();
            if (!guard.publish(link, topic, Json.write(reply), false)) {
                guard.publish(link, topic, Json.write(reply.shortened()), false);
            }
            waiting.remove();
        }
    }
}
