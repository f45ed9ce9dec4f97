package org.flowverifier.controller.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.flowverifier.controller.Json;
import org.flowverifier.controller.Rigs;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.logs.LogSource;
import org.flowverifier.controller.methods.Methods;
import org.flowverifier.controller.mqtt.BrokerLink;
import org.flowverifier.controller.mqtt.EmbeddedBroker;
import org.flowverifier.controller.procedure.Analysis;
import org.flowverifier.controller.result.Request;
import org.flowverifier.controller.result.Result;
import org.flowverifier.controller.wiring.SimulatedHardware;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ServiceTest {
    /** Nothing listens there. It is for the tests that need no broker, since the embedded one takes two seconds to stop. */
    private static final String NO_BROKER = "broker = 'tcp://127.0.0.1:" + TestBox.closedPort() + "'";

    @TempDir
    Path folder;

    private final Map<String, List<String>> received = new ConcurrentHashMap<>();

    @Test
    void aResultIsJournalledRecordedAndPublished() throws Exception {
        Config config = config("embedded_port = 0", "speed = 30\nflow_wander = '0 %'");
        try (var service = start(config);
                var subscriber = listen(service.brokerAddress())) {
            Result result = client().measure(Rigs.request("SF6", "100 sccm"), new Rigs.Log());
            assertThat(result.errorPercent()).isCloseTo(0.4, within(0.01));
            assertThat(column("json")).containsExactly(Json.write(result));
            assertThat(column("config")).containsExactly(config.text());
            TestBox.until(() -> received.containsKey("result") && received.containsKey("live"));
            assertThat(received.get("result")).containsExactly(Json.write(result));
            assertThat(received.get("live").get(0)).contains("\"simulated\":true");

            Path recording = folder.resolve(column("recording").get(0));
            assertThatThrownBy(() -> Methods.analyze(
                            LogSource.of(recording), config, longRun().parse()))
                    .hasMessageContaining("recording of \"SF6\"");
            Analysis again = Methods.analyze(
                    LogSource.of(recording), config, Rigs.request("SF6", null).parse());
            assertThat(again.findings().get(0).flowMolPerS().orElseThrow().value())
                    .isEqualTo(result.flow().molPerS());
            assertThat(again.log().simulated()).isTrue();
        }
    }

    @Test
    void anAcousticResultIsPublishedAndItsRecordingGivesTheSameFlow() throws Exception {
        Config config = Rigs.config(
                Rigs.TANK,
                "[service]\nid = 'box'\nstate_directory = '" + folder + "'",
                "[mqtt]\nembedded_port = 0",
                "[simulator]\nspeed = 100\ndropout_period = '40 s'");
        try (var service = start(config);
                var subscriber = listen(service.brokerAddress())) {
            assertThat(client().measure(Request.Text.of("acoustic", "ringdown", "gas", "N2"), new Rigs.Log())
                            .valid())
                    .isTrue();
            Request.Text request = Request.Text.of(
                    "acoustic", Request.MEASURE, "gas", "N2", "mode", 4, "nominal", "6 g/s", "duration", "45 s");
            Result result = client().measure(request, new Rigs.Log());
            assertThat(result.errorPercent()).isCloseTo(0.4, within(0.03));
            TestBox.until(() -> received.containsKey("result"));
            assertThat(received.get("result")).containsExactly(Json.write(result));
            assertThat(column("id")).hasSize(2);
            assertThat(Methods.analyze(LogSource.of(Path.of(result.recording())), config, request.parse())
                            .findings()
                            .get(0)
                            .flowMolPerS()
                            .orElseThrow()
                            .value())
                    .isEqualTo(result.flow().molPerS());
            TestBox.until(() -> service.status().live().readings() == null);
        }
    }

    @Test
    void aResultWaitsThroughAnOutageAndARestart() throws Exception {
        int port;
        try (var probe = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = probe.getLocalPort();
        }
        Result result;
        try (var service = start(config("broker = 'tcp://127.0.0.1:" + port + "'", "speed = 200"))) {
            result = client().measure(Rigs.request("N2", "100 sccm"), new Rigs.Log());
            assertThat(service.status().broker()).isEqualTo(new Status.Broker("tcp://127.0.0.1:" + port, false, 1));
        }
        try (var broker = new EmbeddedBroker(port);
                var subscriber = listen(broker.address())) {
            try (var service = start(config("broker = '" + broker.address() + "'", ""))) {
                TestBox.until(() -> service.status().broker().backlog() == 0 && received.containsKey("result"));
            }
            assertThat(received.get("result")).containsExactly(Json.write(result));
            TestBox.until(() -> received.get("status").stream().anyMatch(status -> status.contains("offline")));
        }
    }

    @Test
    void aFaultLatchesWithShutValvesUntilItIsReset() {
        try (var service = start(config(NO_BROKER, "speed = 10\nfault = 'chip-reset'\nfault_time = '10 s'"))) {
            Result spoilt = client().measure(Rigs.request("N2", "20 sccm"), new Rigs.Log());
            assertThat(spoilt.fault().code()).isEqualTo("hardware");
            TestBox.until(() -> service.status().live().openValves().isEmpty()
                    && service.status().live().pressurePa() == null);
            assertThat(client().status().fault()).isEqualTo(spoilt.fault());
            assertThatThrownBy(() -> client().measure(Rigs.request("N2", "100 sccm"), new Rigs.Log()))
                    .hasMessageContaining("latched fault");
            assertThat(client().reset().state()).isEqualTo("idle");
            assertThat(client().measure(Rigs.request("N2", "100 sccm"), new Rigs.Log())
                            .verdict())
                    .isEqualTo("pass");
        }
    }

    @Test
    void anInterruptedClientStopsItsRunAndLatchesNothing() throws Exception {
        Config config = config(NO_BROKER, "speed = 30");
        try (var service = start(config)) {
            Result result = client().measure(longRun(), new Rigs.Log("fill"));
            assertThat(result.fault().code()).isEqualTo("interrupted");
            TestBox.until(() -> service.status().live().openValves().isEmpty());
            assertThat(service.status().state()).isEqualTo("idle");
            assertThat(Methods.analyze(
                                    LogSource.of(Path.of(result.recording())),
                                    config,
                                    longRun().parse())
                            .findings()
                            .get(0)
                            .problems())
                    .anyMatch(problem -> problem.contains("cut short"))
                    .anyMatch(problem -> problem.contains("interrupted"));
        }
    }

    @Test
    void aBusyBoxSaysSoAndAStoppingOneJournalsItsRun() throws Exception {
        var log = new Rigs.Log();
        Config config = config(NO_BROKER, "speed = 30");
        CompletableFuture<Result> first;
        try (var service = start(config)) {
            first = CompletableFuture.supplyAsync(() -> client().measure(longRun(), log));
            TestBox.until(() -> log.stages.contains("fill"));
            assertThat(service.status().state()).isEqualTo("measuring");
            assertThatThrownBy(() -> client().measure(longRun(), new Rigs.Log()))
                    .hasMessageContaining("busy");
            assertThatThrownBy(() -> start(config)).hasMessageContaining("Another service");
        }
        assertThat(first.get().fault().code()).isEqualTo("interrupted");
        assertThat(column("id")).containsExactly(first.get().id());
        assertThatThrownBy(() -> client().status()).hasMessageContaining("flowverifier run");
    }

    @Test
    void aResultThatCannotBeJournalledIsAFaultAndIsStoredOnReset() throws SQLException {
        try (var service = start(config(NO_BROKER, "speed = 100"));
                Connection journal = DriverManager.getConnection("jdbc:sqlite:" + folder.resolve("journal.sqlite"))) {
            journal.createStatement()
                    .execute("CREATE TRIGGER full BEFORE INSERT ON results BEGIN SELECT RAISE(FAIL, 'disk full'); END");
            assertThatThrownBy(() -> client().measure(Rigs.request("N2", "100 sccm"), new Rigs.Log()))
                    .hasMessageContainingAll("disk full", "recordings");
            assertThat(service.status().fault().code()).isEqualTo("storage");
            assertThatThrownBy(() -> client().reset()).hasMessageContaining("disk full");
            journal.createStatement().execute("DROP TRIGGER full");
            assertThat(client().reset().state()).isEqualTo("idle");
            assertThat(column("json")).singleElement().asString().contains("\"verdict\":\"pass\"");
        }
    }

    @Test
    void aRunThatCannotBeRecordedDoesNotStart() throws IOException {
        Files.createFile(folder.resolve("recordings"));
        try (var service = start(config(NO_BROKER, ""))) {
            assertThatThrownBy(() -> client().measure(longRun(), new Rigs.Log()))
                    .hasMessageContaining("Cannot create");
            assertThat(service.status().live().stage()).isEqualTo("idle");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"null\n", "{}\n", "hello\n", "{\"command\":\"measure\",\"request\":{}}\n"})
    void nonsenseOnTheSocketMovesNothing(String line) throws IOException {
        try (var service = start(config(NO_BROKER, ""));
                SocketChannel socket = SocketChannel.open(ControlLink.address(folder))) {
            socket.write(StandardCharsets.UTF_8.encode(line));
            assertThat(new String(Channels.newInputStream(socket).readAllBytes(), StandardCharsets.UTF_8))
                    .matches("|\\{\"refusal\".*\n");
            assertThat(client().status().live().stage()).isEqualTo("idle");
            assertThat(service.fault()).isEmpty();
        }
    }

    @Test
    void aNewerJournalIsLeftUntouched() throws Exception {
        try (Connection journal = DriverManager.getConnection("jdbc:sqlite:" + folder.resolve("journal.sqlite"))) {
            journal.createStatement().execute("PRAGMA user_version = 99");
        }
        byte[] before = Files.readAllBytes(folder.resolve("journal.sqlite"));
        assertThatThrownBy(() -> start(config(NO_BROKER, ""))).hasMessageContaining("newer version");
        assertThat(folder.resolve("journal.sqlite")).hasBinaryContent(before);
    }

    private static Request.Text longRun() {
        return Request.Text.of(
                "rate-of-rise", Request.MEASURE, "gas", "N2", "nominal", "20 sccm", "duration", "30 min");
    }

    private Config config(String mqtt, String simulator) {
        return Rigs.config(
                Rigs.TUBE,
                "[service]\nid = 'box'\nstate_directory = '" + folder + "'",
                "[mqtt]",
                mqtt,
                "[simulator]",
                simulator);
    }

    private static Service start(Config config) {
        return new Service(config, () -> SimulatedHardware.paced(config));
    }

    private ControlClient client() {
        return new ControlClient(folder);
    }

    private BrokerLink listen(String broker) {
        return BrokerLink.listen(
                broker,
                "flowverifier/box/#",
                (topic, json) -> received.computeIfAbsent(topic.split("/")[2], unused -> new CopyOnWriteArrayList<>())
                        .add(json));
    }

    private List<String> column(String name) throws SQLException {
        try (Connection journal = DriverManager.getConnection("jdbc:sqlite:" + folder.resolve("journal.sqlite"));
                ResultSet rows = journal.createStatement().executeQuery("SELECT * FROM results")) {
            List<String> cells = new ArrayList<>();
            while (rows.next()) {
                cells.add(rows.getString(name));
            }
            return cells;
        }
    }
}
