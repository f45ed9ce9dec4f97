package org.flowverifier.controller.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Optional;
import org.eclipse.paho.client.mqttv3.MqttException;

/** Tries a message's size on a connection of its own, so that the one on which an abort may come stays up. */
record MessageSizeProbe(Broker broker, String boxId) {
    private static final String EMPTY = "{}";

    String topic() {
        return Publisher.topic(boxId, "size-trial");
    }

    /** False too if the trial cannot be made. The size is that of the topic and the payload. */
    boolean showsTooLarge(int bytes) {
        // No box's id has a colon, so this is no other box's client id.
        try (var link = new BrokerLink(broker, "flowverifier-" + boxId + ":trial", Optional.empty())) {
            // Some brokers also close the connection over a topic that they deny.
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
