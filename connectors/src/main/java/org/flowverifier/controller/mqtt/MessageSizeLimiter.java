package org.flowverifier.controller.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.concurrent.TimeUnit;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.flowverifier.controller.internal.Alerts;

/**
 * Keeps a message that is too large for the broker from blocking all the others. MQTT 3.1.1 has no way to learn a
 * broker's size limit: the broker just closes the connection. After the first such close, larger messages are first
 * tried on a second connection. If a size fails three times, messages of that size or more are held back for a while.
 */
final class MessageSizeLimiter {
    private static final String CODE = "message-too-large";
    private static final int CLOSES_THAT_SHOW_A_LIMIT = 3;
    private static final int NO_LIMIT = Integer.MAX_VALUE;
    private static final long FIRST_HOLD_NS = TimeUnit.SECONDS.toNanos(30);
    private static final long LONGEST_HOLD_NS = TimeUnit.MINUTES.toNanos(10);

    private final Alerts alerts;
    private final Runnable onSelfInflictedDrop;
    private final MessageSizeProbe probe;

    /** The size of the largest message that the broker has accepted on this connection. */
    private int largestAcceptedBytes;

    private boolean probeEndsConnection;
    private int suspectBytes = NO_LIMIT;
    private int closes;
    private boolean holding;
    private boolean selfInflictedDrop;
    private long holdNs = FIRST_HOLD_NS;
    private long dueNs;

    MessageSizeLimiter(Alerts alerts, Runnable onSelfInflictedDrop, MessageSizeProbe probe) {
        this.probe = probe;
        this.alerts = alerts;
        this.onSelfInflictedDrop = onSelfInflictedDrop;
    }

    /** Is called on each new connection, with the size of the CONNECT packet that the broker accepted. */
    void begin(int connectBytes) {
        largestAcceptedBytes = connectBytes;
        if (!selfInflictedDrop) {
            noteOutage();
        }
        selfInflictedDrop = false;
    }

    /** The broker may have been down, and may come back with another limit. */
    void noteOutage() {
        probeEndsConnection = false;
        dueNs = System.nanoTime();
        if (closes < CLOSES_THAT_SHOW_A_LIMIT) {
            closes = 0;
            suspectBytes = NO_LIMIT;
        }
    }

    /**
     * Lets large messages be tried again, if the hold has expired. If the probe cannot connect, the retry may cost the
     * main connection, so call this only while the box is idle and no abort can be needed.
     */
    boolean releaseIfDue() {
        boolean due = holding && System.nanoTime() - dueNs >= 0;
        if (due) {
            holding = false;
            holdNs = Math.min(LONGEST_HOLD_NS, 2 * holdNs);
        }
        return due;
    }

    /** Returns false if the message is held back. Otherwise it returns true once the broker has acknowledged it. */
    boolean publish(BrokerLink link, String topic, String json, boolean retained) throws MqttException {
        byte[] payload = json.getBytes(UTF_8);
        int bytes = topic.length() + payload.length;
        while (!isHeld(bytes) && closes > 0 && bytes > largestAcceptedBytes && failsProbe(link, bytes)) {
            noteClose(topic, bytes);
        }
        if (isHeld(bytes)) {
            return false;
        }
        link.requireConnected();
        try {
            link.publish(topic, payload, 1, retained);
        } catch (MqttException failure) {
            if (BrokerLink.wasClosed(failure) && bytes > largestAcceptedBytes) {
                noteSelfInflictedDrop();
                noteClose(topic, bytes);
            }
            throw failure;
        }
        largestAcceptedBytes = Math.max(largestAcceptedBytes, bytes);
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

    private boolean failsProbe(BrokerLink link, int bytes) throws MqttException {
        link.requireConnected();
        if (probeEndsConnection) {
            return false;
        }
        boolean tooLarge = probe.isTooLarge(bytes);
        try {
            // Check that the main connection is still up. A broker that allows one connection for each user closes it
            // when the probe connects.
            link.unsubscribe(probe.topic());
        } catch (MqttException failure) {
            probeEndsConnection = true;
            noteSelfInflictedDrop();
            throw failure;
        }
        return tooLarge;
    }

    private void noteSelfInflictedDrop() {
        selfInflictedDrop = true;
        onSelfInflictedDrop.run();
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
