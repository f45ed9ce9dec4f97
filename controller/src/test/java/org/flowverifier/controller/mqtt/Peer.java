package org.flowverifier.controller.mqtt;

import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.awaitility.core.ConditionFactory;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.MqttMessage;
import org.flowverifier.controller.Rigs;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.service.Service;
import org.flowverifier.controller.wiring.SimulatedHardware;

/** A plant system on a broker of its own, and a simulated box beside it. */
final class Peer implements AutoCloseable {
    record Heard(String topic, MqttMessage message) {}

    final List<Heard> heard = new CopyOnWriteArrayList<>();
    final EmbeddedBroker broker = new EmbeddedBroker(0);
    final BrokerLink link;
    private final Path folder;

    Peer(Path folder) throws MqttException {
        this.folder = folder;
        link = BrokerLink.subscribed(broker.address(), "#", (topic, message) -> heard.add(new Heard(topic, message)));
    }

    /** Some waits span a whole measurement, which can take longer than Awaitility's usual 10 s on a loaded machine. */
    static ConditionFactory eventually() {
        return await().atMost(Duration.ofSeconds(60)).pollInterval(Duration.ofMillis(10));
    }

    Service start(String mqtt) {
        Config config = Rigs.config(
                Rigs.TUBE,
                "[service]\nid = 'box'\nstate_directory = '" + folder
                        + "'\n[simulator]\nspeed = 100\nideal = true\n[mqtt]\nbroker = '" + broker.address() + "'",
                mqtt);
        var service = new Service(config, () -> SimulatedHardware.paced(config));
        eventually().until(() -> service.status().broker().connected());
        return service;
    }

    List<MqttMessage> on(String level) {
        return heard.stream()
                .filter(any -> any.topic.contains(level))
                .map(Heard::message)
                .toList();
    }

    @Override
    public void close() {
        link.close();
        // Stopping takes Netty two idle seconds, which the next test, on another port, need not wait for.
        new Thread(broker::close).start();
    }
}
