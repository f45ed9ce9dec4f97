package org.flowverifier.controller.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import org.flowverifier.controller.mqtt.EmbeddedBroker;
import org.junit.jupiter.api.Test;

class EmbeddedBrokerTest {
    /** The packets are CONNECT and CONNACK, from sections 3.1 and 3.2 of MQTT 3.1.1. */
    @Test
    void aClientWithAnEmptyIdIsAccepted() throws IOException {
        try (var broker = new EmbeddedBroker(0);
                var client =
                        new Socket("127.0.0.1", URI.create(broker.address()).getPort())) {
            client.setSoTimeout(20_000);
            client.getOutputStream().write(new byte[] {0x10, 12, 0, 4, 'M', 'Q', 'T', 'T', 4, 2, 0, 60, 0, 0});

            assertThat(client.getInputStream().readNBytes(4)).containsExactly(0x20, 2, 0, 0);
        }
    }
}
