package org.flowverifier.controller.mqtt;

import io.moquette.broker.Server;
import io.moquette.broker.config.MemoryConfig;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.Map;
import java.util.Properties;
import org.flowverifier.controller.ServiceException;
import org.flowverifier.drivers.internal.Reasons;

/** Moquette, on loopback only, for a box with no broker configured. */
public final class EmbeddedBroker implements AutoCloseable {
    private static final String HOST = "127.0.0.1";

    private final Server server = new Server();
    private final int port;

    /** With port 0, it listens on any free port. */
    public EmbeddedBroker(int wantedPort) {
        // Moquette only logs a failure to bind, and may not tell which port it took, so the port is tried first.
        try (var probe = new ServerSocket(wantedPort, 1, InetAddress.getAllByName(HOST)[0])) {
            port = probe.getLocalPort();
        } catch (IOException failure) {
            throw unavailable(wantedPort, failure);
        }
        var settings = new Properties();
        settings.putAll(Map.of(
                "host", HOST,
                "port", Integer.toString(port),
                "websocket_port", "disabled",
                "allow_anonymous", "true",
                // A client may leave its id to the broker, as mosquitto_sub does.
                "allow_zero_byte_client_id", "true",
                "persistence_enabled", "false",
                // Otherwise Moquette sends usage reports to its authors.
                "telemetry_enabled", "false",
                "netty.mqtt.message_size", "262144"));
        try {
            server.startServer(new MemoryConfig(settings));
        } catch (IOException | RuntimeException failure) {
            throw unavailable(port, failure);
        }
    }

    public String address() {
        return "tcp://" + HOST + ":" + port;
    }

    @Override
    public void close() {
        server.stopServer();
    }

    private static ServiceException unavailable(int port, Exception failure) {
        return new ServiceException(
                "The embedded broker cannot listen on port " + port + " (" + Reasons.of(failure)
                        + "). If a broker runs there, name it as mqtt.broker; otherwise change mqtt.embedded_port.",
                failure);
    }
}
