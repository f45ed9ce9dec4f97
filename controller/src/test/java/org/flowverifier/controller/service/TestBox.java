package org.flowverifier.controller.service;

import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Proxy;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.flowverifier.controller.Json;
import org.flowverifier.controller.Rigs;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.journal.JournalReader;
import org.flowverifier.controller.loop.Fault;
import org.flowverifier.controller.loop.Hardware;
import org.flowverifier.controller.result.Request;
import org.flowverifier.controller.result.Result;
import org.flowverifier.controller.wiring.SimulatedHardware;

/** A simulated box in a folder, seen through its JSON as a user sees it. */
record TestBox(Path folder, int speed) {
    static final Request.Text ENDLESS = Rigs.request("N2", "1 sccm").with("duration", "4 h");
    static final Duration TIMEOUT = Duration.ofSeconds(60);

    /** A box that runs about as fast as the processor allows. */
    TestBox(Path folder) {
        this(folder, 1000);
    }

    /** The lines go on inside [simulator]. Nothing listens at its broker's address. */
    Config config(String... lines) {
        return Rigs.config(
                Rigs.TUBE,
                "[service]\nstate_directory = '" + folder + "'",
                "[mqtt]\nbroker = 'tcp://127.0.0.1:" + closedPort() + "'\ncommands = true\nsparkplug = {group = 'fab'}",
                "[simulator]\nspeed = " + speed,
                String.join("\n", lines));
    }

    Service start(String... lines) {
        Config config = config(lines);
        return start(config, SimulatedHardware.paced(config));
    }

    Service start(Config config, Hardware hardware) {
        var service = new Service(config, () -> hardware);
        until(() -> !service.status().state().equals("starting"));
        return service;
    }

    ControlClient client() {
        return new ControlClient(folder);
    }

    JsonNode status() {
        return Json.tree(client().status());
    }

    /** A run that is stopped at once: the quickest way to a stored result. */
    JsonNode stoppedRun() {
        return Json.tree(
                client().measure(ENDLESS, Watcher.NOBODY.stoppedBy(() -> Optional.of(Fault.interrupted("by a test")))));
    }

    List<Result> results() {
        return new JournalReader(folder).last(100);
    }

    Connection database() throws SQLException {
        return DriverManager.getConnection("jdbc:sqlite:" + folder.resolve("journal.sqlite"));
    }

    void execute(String sql) throws SQLException {
        try (Connection database = database()) {
            database.createStatement().executeUpdate(sql);
        }
    }

    static void until(Callable<Boolean> condition) {
        await().atMost(TIMEOUT).pollInterval(Duration.ofMillis(10)).until(condition);
    }

    /** The hardware, with one of its methods answered in another way. */
    static Hardware replacing(Hardware hardware, String method, Supplier<Object> answer) {
        return (Hardware) Proxy.newProxyInstance(
                Hardware.class.getClassLoader(),
                new Class<?>[] {Hardware.class},
                (proxy, called, values) ->
                        called.getName().equals(method) ? answer.get() : called.invoke(hardware, values));
    }

    static int closedPort() {
        try (var probe = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return probe.getLocalPort();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
