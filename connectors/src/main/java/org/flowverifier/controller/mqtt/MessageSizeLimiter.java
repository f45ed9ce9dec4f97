package org.flowverifier.controller.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.concurrent.TimeUnit;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.flowverifier.controller.internal.Alerts;

/**
 * Keeps one message from blocking the rest. MQTT 3.1.1 does not tell a broker's size limit: the broker just closes the connection.
 * After the first time, sizes are tried on a second connection. When one fails time after time, any message as large is held back
 * for a while.
 */
final class MessageSizeLimiter {
    private static final String CODE = "message-too-large";
    private static final int CLOSES_THAT_SHOW_A_LIMIT = 3;
    private static final int NO_LIMIT = Integer.MAX_VALUE;
    private static final long FIRST_HOLD_NS = TimeUnit.SECONDS.toNanos(30);
    private static final long LONGEST_HOLD_NS = TimeUnit.MINUTES.toNanos(10);

    private final Alerts alerts;
    private final Runnable onProvoked;
    private final MessageSizeProbe trial;

    /** The largest that this connection has carried. */
    private int provenBytes;

    private boolean trialEndsConnection;
    private int suspectBytes = NO_LIMIT;
    private int closes;
    private boolean holding;
    private boolean provoked;
    private long holdNs = FIRST_HOLD_NS;
    private long dueNs;

    MessageSizeLimiter(Alerts alerts, Runnable onProvoked, MessageSizeProbe trial) {
        this.trial = trial;
        this.alerts = alerts;
        this.onProvoked = onProvoked;
    }

    /** On each new connection, with the size of what the broker took as it began. */
    void begin(int connectBytes) {
        provenBytes = connectBytes;
        if (!provoked) {
            noteOutage();
        }
        provoked = false;
    }

    /** The broker may have been down, and may come back with another limit. */
    void noteOutage() {
        trialEndsConnection = false;
        dueNs = System.nanoTime();
        if (closes < CLOSES_THAT_SHOW_A_LIMIT) {
            closes = 0;
            suspectBytes = NO_LIMIT;
        }
    }

    /** Lets large messages be tried again, if it is time to. Where no trial can be made that may cost the connection, so ask only while no abort can be needed. */
    boolean releaseIfDue() {
        boolean due = holding && System.nanoTime() - dueNs >= 0;
        if (due) {
            holding = false;
            holdNs = Math.min(LONGEST_HOLD_NS, 2 * holdNs);
        }
        return due;
    }

    /** False if it is held back. Otherwise it returns once the broker has acknowledged. */
    boolean publish(BrokerLink link, String topic, String json, boolean retained) throws MqttException {
        byte[] payload = json.getBytes(UTF_8);
        int bytes = topic.length() + payload.length;
        while (!isHeld(bytes) && closes > 0 && bytes > provenBytes && failsTrial(link, bytes)) {
            noteClose(topic, bytes);
        }
        if (isHeld(bytes)) {
            return false;
        }
        link.requireConnected();
        try {
            link.publish(topic, payload, 1, retained);
        } catch (MqttException failure) {
            if (BrokerLink.wasClosed(failure) && bytes > provenBytes) {
                noteProvoked();
                noteClose(topic, bytes);
            }
            throw failure;
        }
        provenBytes = Math.max(provenBytes, bytes);
        if (bytes >= suspectBytes) {
            suspectBytes = NO_LIMIT;
            closes = 0;
            holdNs = FIRST_HOLD_NS;
            alerts.clear(CODE);
        }
        return true;
    }

    private boolean isHeld(int bytes) {
        return holding && bytes >= suspectBytes;
    }

    private boolean failsTrial(BrokerLink link, int bytes) throws MqttException {
        link.requireConnected();
        if (trialEndsConnection) {
            return false;
        }
        boolean tooLarge = trial.showsTooLarge(bytes);
        try {
            // Only an answer shows that it is still up: a broker may allow each user one connection.
            link.unsubscribe(trial.topic());
        } catch (MqttException failure) {
            trialEndsConnection = true;
            noteProvoked();
            throw failure;
        }
        return tooLarge;
    }

    private void noteProvoked() {
        provoked = true;
        onProvoked.run();
    }

    private void noteClose(String topic, int bytes) {
        suspectBytes = bytes;
        if (++closes >= CLOSES_THAT_SHOW_A_LIMIT) {
            holding = true;
            dueNs = System.nanoTime() + holdNs;
            alerts.raise(
                    CODE,
                    "The broker closes the connection when it is sent " + bytes + " bytes on " + topic
                            + ". The likely cause is the message's size: raise the broker's max_packet_size. "
                            + "Results of that size wait in the journal and are tried again; smaller messages go on.");
        }
    }
}
