package org.flowverifier.controller.mqtt.internal;

import java.sql.Connection;
import java.util.Optional;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.connectors.internal.ConnectorHost;
import org.flowverifier.controller.connectors.internal.PlantConnector;
import org.flowverifier.controller.mqtt.SparkplugNode;

/** Makes the box a Sparkplug B edge node at the MQTT broker, if the config has {@code [mqtt.sparkplug]}. */
public final class SparkplugConnector implements PlantConnector {
    @Override
    public String name() {
        return "sparkplug";
    }

    /** Its keys are inside {@code [mqtt]}. */
    @Override
    public Optional<String> section() {
        return Optional.empty();
    }

    @Override
    public boolean isEnabled(Config config) {
        return config.mqtt().sparkplug().isPresent();
    }

    @Override
    public Connection start(ConnectorHost host) {
        Config config = host.config();
        return new SparkplugNode(
                MqttConnector.broker(host),
                config.mqtt().sparkplug().orElseThrow(),
                config.service().stateDirectory(),
                host.journal(),
                MqttConnector.feed(host));
    }
}
