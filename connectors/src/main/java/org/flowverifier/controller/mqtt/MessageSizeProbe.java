package org.flowverifier.controller.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Optional;
import org.eclipse.paho.client.mqttv3.MqttException;

/**
 * Tests whether the broker accepts a message of a given size. It uses a separate connection, so that the main one, on
 * which an abort may arrive, stays up.
 */
record MessageSizeProbe(Broker broker, String boxId) {
    private static final String EMPTY = "{}";

    String topic() {
        return Publisher.topic(boxId, "size-trial");
    }

    /** The size is that of the topic plus the payload. Also returns false if the test cannot be made. */
    boolean isTooLarge(int bytes) {
        // A box's id cannot contain a colon, so this client id cannot be another box's.
        try (var link = new BrokerLink(broker, "flowverifier-" + boxId + ":trial", Optional.empty())) {
            // Send a small message first, because some brokers also close the connection if they deny the topic.
            link.publish(topic(), EMPTY, 1, false);
            String padding = " ".repeat(Math.max(0, bytes - topic().length() - EMPTY.length()));
            try {
                link.publish(topic(), (EMPTY + padding).getBytes(UTF_8), 1, false);
            } catch (MqttException failure) {
                return BrokerLink.wasClosed(failure);
            }
            link.disconnect();
            return false;
        } catch (MqttException refused) {
            return false;
        }
    }
}
