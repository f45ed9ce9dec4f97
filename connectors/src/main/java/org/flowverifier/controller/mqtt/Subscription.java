package org.flowverifier.controller.mqtt;

import java.util.concurrent.TimeUnit;
import org.eclipse.paho.client.mqttv3.IMqttMessageListener;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.flowverifier.controller.internal.Alerts;

/** A subscription that is retried while the broker refuses it, without blocking anything else. */
final class Subscription {
    private static final long REFUSED_RETRY_NS = TimeUnit.SECONDS.toNanos(10);

    /** Some brokers refuse by closing the connection, so asking again has a cost. */
    private static final long CLOSED_RETRY_NS = TimeUnit.HOURS.toNanos(1);

    private static final int CLOSES_THAT_SHOW_A_REFUSAL = 3;

    private final String filter;
    private final int qos;
    private final IMqttMessageListener listener;
    private boolean granted;
    private boolean refused;
    private int closes;
    private long dueNs = System.nanoTime();

    /** The listener must not block. */
    Subscription(String filter, int qos, IMqttMessageListener listener) {
        this.filter = filter;
        this.qos = qos;
        this.listener = listener;
    }

    /** Is called on each new connection. */
    void begin(BrokerLink link) throws MqttException {
        granted = false;
        if (closes < CLOSES_THAT_SHOW_A_REFUSAL) {
            dueNs = System.nanoTime();
        }
        maintain(link);
    }

    /** Subscribes again, at intervals, until the broker grants it. */
    void maintain(BrokerLink link) throws MqttException {
        if (granted || System.nanoTime() - dueNs < 0) {
            return;
        }
        link.requireConnected();
        try {
            granted = link.trySubscribe(filter, qos, listener);
        } catch (MqttException failure) {
            if (BrokerLink.wasClosed(failure) && ++closes >= CLOSES_THAT_SHOW_A_REFUSAL) {
                refused = true;
                dueNs = System.nanoTime() + CLOSED_RETRY_NS;
            }
            throw failure;
        }
        closes = 0;
        refused = !granted;
        dueNs = System.nanoTime() + REFUSED_RETRY_NS;
    }

    /**
     * Raises an alert while the subscription is refused, and clears it otherwise. The consequence is a part of its
     * message.
     */
    void report(Alerts alerts, String code, String consequence) {
        if (refused) {
            alerts.raise(
                    code,
                    "The broker refused the subscription to " + filter + ", so " + consequence
                            + ". Allow it in the broker's access list.");
        } else {
            alerts.clear(code);
        }
    }
}
