package org.flowverifier.controller.mqtt;

import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.eclipse.paho.client.mqttv3.IMqttDeliveryToken;
import org.eclipse.paho.client.mqttv3.IMqttMessageListener;
import org.eclipse.paho.client.mqttv3.IMqttToken;
import org.eclipse.paho.client.mqttv3.MqttAsyncClient;
import org.eclipse.paho.client.mqttv3.MqttCallback;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.MqttMessage;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;
import org.flowverifier.controller.ServiceException;
import org.flowverifier.controller.config.MqttConfig;
import org.flowverifier.drivers.internal.Reasons;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One connection to a broker. Every wait has a timeout, because Paho's own timeouts miss a broker that accepts the
 * connection and then stays silent.
 */
public final class BrokerLink implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(BrokerLink.class);
    private static final long TIMEOUT_MS = 5000;
    private static final int KEEP_ALIVE_S = 15;
    private static final int SUBSCRIBE_ATTEMPTS = 4;
    private static final int SUBSCRIPTION_REFUSED = 0x80;

    /** MQTT's last will: the message that the broker publishes if the connection is lost. */
    @SuppressWarnings("ArrayRecordComponent") // The payload is only passed on, and never compared.
    record Will(String topic, byte[] payload, boolean retained) {}

    private final MqttAsyncClient client;
    private final LossListener loss = new LossListener();

    BrokerLink(Broker broker, String clientId, Optional<Will> will) throws MqttException {
        MqttConnectOptions options = broker.options();
        client = new MqttAsyncClient(broker.address(), clientId, new MemoryPersistence());
        options.setCleanSession(true);
        options.setMqttVersion(MqttConnectOptions.MQTT_VERSION_3_1_1);
        // Shorter than the wait below, so that a broker that is not reached can be told from one that stays silent.
        options.setConnectionTimeout((int) (TIMEOUT_MS / 1000) - 1);
        client.setCallback(loss);
        options.setKeepAliveInterval(KEEP_ALIVE_S);
        will.ifPresent(last -> options.setWill(last.topic, last.payload, 1, last.retained));
        try {
            client.connect(options).waitForCompletion(TIMEOUT_MS);
        } catch (MqttException failure) {
            close();
            throw failure;
        }
    }

    /** Subscribes, as a plant system would. The listener gets each topic and message, and must not block. */
    public static BrokerLink listen(String address, String filter, BiConsumer<String, String> listener) {
        try {
            return subscribed(
                    address,
                    filter,
                    (topic, message) ->
                            listener.accept(topic, new String(message.getPayload(), StandardCharsets.UTF_8)));
        } catch (MqttException failure) {
            throw new ServiceException("Cannot subscribe at " + address + ": " + Reasons.of(failure) + ".", failure);
        }
    }

    /** Moquette sends its CONNACK before it counts the client as connected, and drops one that subscribes in between. */
    static BrokerLink subscribed(String address, String filter, IMqttMessageListener listener) throws MqttException {
        for (int attempt = 1; ; attempt++) {
            var link = new BrokerLink(
                    new Broker(address, MqttConfig.Access.NONE), MqttAsyncClient.generateClientId(), Optional.empty());
            try {
                link.subscribe(filter, listener);
                return link;
            } catch (MqttException failure) {
                link.close();
                if (attempt == SUBSCRIBE_ATTEMPTS) {
                    throw failure;
                }
            }
        }
    }

    /** Throws if the broker refuses the subscription. The listener must not block. */
    void subscribe(String filter, IMqttMessageListener listener) throws MqttException {
        if (!trySubscribe(filter, 1, listener)) {
            throw new MqttException(MqttException.REASON_CODE_SUBSCRIBE_FAILED);
        }
    }

    /**
     * Returns false if the broker refuses the subscription, which Paho itself reports as a success. The listener must
     * not block.
     */
    boolean trySubscribe(String filter, int qos, IMqttMessageListener listener) throws MqttException {
        IMqttToken token = client.subscribe(filter, qos, listener);
        token.waitForCompletion(TIMEOUT_MS);
        return token.getGrantedQos()[0] != SUBSCRIPTION_REFUSED;
    }

    /** A broker acknowledges this even for a filter that was never subscribed to, so it also serves as a ping. */
    void unsubscribe(String filter) throws MqttException {
        client.unsubscribe(filter).waitForCompletion(TIMEOUT_MS);
    }

    void requireConnected() throws MqttException {
        if (!client.isConnected()) {
            throw loss.cause instanceof MqttException known
                    ? known
                    : new MqttException(MqttException.REASON_CODE_CONNECTION_LOST);
        }
    }

    /** Whether the broker closed the connection, as opposed to not answering. */
    static boolean wasClosed(MqttException failure) {
        return switch (failure.getReasonCode()) {
            case MqttException.REASON_CODE_CONNECTION_LOST,
                    MqttException.REASON_CODE_CLIENT_NOT_CONNECTED,
                    MqttException.REASON_CODE_CLIENT_DISCONNECTING -> true;
            default -> false;
        };
    }

    /** Whether a connection that failed had got as far as sending its CONNECT. */
    static boolean sentConnect(MqttException failure) {
        int code = failure.getReasonCode();
        return wasClosed(failure)
                || code == MqttException.REASON_CODE_CLIENT_TIMEOUT
                || (code >= MqttException.REASON_CODE_INVALID_PROTOCOL_VERSION
                        && code <= MqttException.REASON_CODE_NOT_AUTHORIZED);
    }

    void publish(String topic, String json, int qos, boolean retained) throws MqttException {
        publish(topic, json.getBytes(StandardCharsets.UTF_8), qos, retained);
    }

    /** At QoS 1 it returns once the broker has acknowledged. */
    void publish(String topic, byte[] payload, int qos, boolean retained) throws MqttException {
        client.publish(topic, payload, qos, retained).waitForCompletion(TIMEOUT_MS);
    }

    /** Disconnects cleanly, so that the broker discards the last will. */
    void disconnect() throws MqttException {
        client.disconnect(0).waitForCompletion(TIMEOUT_MS);
    }

    /** Only this order of calls ends all of Paho's threads, whatever state the client is in. */
    @Override
    public void close() {
        try {
            try {
                client.disconnectForcibly(0, 100, false);
            } finally {
                client.close(true);
            }
        } catch (MqttException | RuntimeException failure) {
            LOG.debug("Closing the MQTT client", failure);
        }
    }

    /** Records why the connection was lost. Messages go to their subscriptions' own listeners. */
    private static final class LossListener implements MqttCallback {
        private volatile @Nullable Throwable cause;

        @Override
        public void connectionLost(Throwable failure) {
            cause = failure;
        }

        @Override
        public void messageArrived(String topic, MqttMessage message) {}

        @Override
        public void deliveryComplete(IMqttDeliveryToken token) {}
    }
}
