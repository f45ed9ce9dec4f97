package org.flowverifier.controller.mqtt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.networknt.schema.InputFormat;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SchemaLocation;
import com.networknt.schema.SpecVersion;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.flowverifier.controller.Json;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CommandTest {
    @TempDir
    Path folder;

    private Peer peer;

    @BeforeEach
    void connect() throws MqttException {
        peer = new Peer(folder);
    }

    @AfterEach
    void leave() {
        peer.close();
    }

    @Test
    void eachCommandIsAnsweredAndEveryMessageFitsItsSchema() throws MqttException {
        try (var service = peer.start(
                "commands = true\n[[mfc]]\nname = 'A/#'\ngas = 'N2'\nfull_scale = '200 sccm'\ntolerance_of_reading = '1 %'\nsetpoints = 'mqtt'")) {
            send(
                    measure("whole", 60, "")
                            .replaceAll(
                                    "\"measure\"(.*)\\{.*",
                                    "\"calibrate\",\"task\":\"mfc\"$1{\"mfc\":\"A/#\",\"setpoints\":\"50\",\"repeats\":\"1\"}}"),
                    false);
            for (double sccm : new double[] {0, 100, 0}) {
                int confirmed = (int) peer.on("/command").stream()
                        .filter(message -> message.toString().contains("confirm"))
                        .count();
                JsonNode order = Json.treeOf(Peer.eventually()
                        .until(() -> peer.on("/setpoint"), orders -> orders.size() > confirmed)
                        .get(confirmed)
                        .toString());
                assertThat(order.get("setpoint").doubleValue()).isEqualTo(sccm);
                send("{\"id\":" + order.get("id") + ",\"command\":\"confirm\"}", false);
                awaitReply(order.get("id").asText(), "done");
            }
            assertThat(awaitReply("whole", "done").at("/result/verdict").asText())
                    .isEqualTo("pass");
            Peer.eventually().until(() -> !peer.on("/calibration").isEmpty());
            send(measure("long", 60, ",\"duration\":\"1 h\"").replace("100 sccm", "5 sccm"), false);
            awaitReply("long", "accepted");
            send(measure("second", 60, ""), false);
            awaitReply("second", "busy");
            send("{\"id\":\"s\",\"command\":\"status\"}", false);
            assertThat(awaitReply("s", "done").at("/status/state").asText()).isEqualTo("measuring");
            send(
                    "{\"id\":\"a\",\"command\":\"abort\",\"expires\":\""
                            + Instant.now().plusSeconds(60) + "\"}",
                    false);
            assertThat(awaitReply("long", "done").at("/result/fault/code").asText())
                    .isEqualTo("interrupted");
            send(measure("m", 60, ",\"tolerance\":\"1 %\""), false);
            assertThat(awaitReply("m", "done").at("/result/verdict").asText()).isEqualTo("pass");
            send(measure("z", 60, "").replace("\"measure\"", "\"calibrate\",\"task\":\"zero\""), false);
            assertThat(awaitReply("z", "done").at("/result/calibrated/0/name").asText())
                    .isEqualTo("zero");
            send("{\"id\":\"again\",\"command\":\"resend\",\"options\":{\"from\":\"2\"}}", false);
            assertThat(awaitReply("again", "done").get("resent").asInt()).isEqualTo(2);
            assertThat(service.fault()).isEmpty();
        }
        for (String leaf : List.of("result", "live", "status", "command", "reply", "setpoint")) {
            var schema = JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V202012)
                    .getSchema(SchemaLocation.of(Path.of("../docs/schemas", leaf + ".json")
                            .toAbsolutePath()
                            .normalize()
                            .toUri()
                            .toString()));
            assertThat(peer.on("/" + leaf))
                    .isNotEmpty()
                    .allSatisfy(message -> assertThat(schema.validate(message.toString(), InputFormat.JSON))
                            .isEmpty());
            assertThat(schema.validate("{\"schema\": 1, \"id\": 5}", InputFormat.JSON))
                    .isNotEmpty();
        }
    }

    @Test
    void aRetainedExpiredRepeatedMalformedOrOversizedCommandMovesNothing() throws Exception {
        String repeated = measure("once", 300, "");
        try (var service = peer.start("commands = true")) {
            send(repeated, false);
            awaitReply("once", "done");
        }
        send(measure("old", 60, ""), true);
        try (var service = peer.start("commands = true")) {
            assertThat(awaitReply("old", "refused").get("error").asText()).contains("retained");

            Map<String, String> reasons = Map.of(
                    repeated,
                    "already",
                    measure("late", -1, ""),
                    "expired",
                    measure("far", 3600, ""),
                    "10 min",
                    measure("typo", 60, ",\"nomnal\":\"1 sccm\""),
                    "nomnal",
                    measure("field", 60, "").replace("options", "option"),
                    "fields",
                    measure("big", 60, "") + " ".repeat(5000),
                    "4096 bytes",
                    "[[[",
                    "JSON object",
                    "{\"id\":\"never\",\"command\":\"measure\"}",
                    "needs expires");
            for (String command : reasons.keySet()) {
                send(command, false);
            }
            Peer.eventually()
                    .until(() -> reasons.values().stream()
                            .allMatch(reason -> peer.on("/reply").toString().contains(reason)));
            assertThat(service.status().state()).isEqualTo("idle");
        }
        assertThat(folder.resolve("recordings").toFile().list()).hasSize(1);
    }

    @Test
    void commandsAreOffUnlessEnabled() throws MqttException {
        try (var service = peer.start("")) {
            send(measure("m", 60, ""), false);
            await().during(Duration.ofSeconds(1))
                    .until(() -> peer.on("/reply").isEmpty()
                            && !service.status().state().equals("measuring"));
        }
    }

    private static String measure(String id, int lifeS, String more) {
        return "{\"id\":\"" + id + "\",\"command\":\"measure\",\"expires\":\""
                + Instant.now().plusSeconds(lifeS) + "\",\"options\":{\"gas\":\"N2\",\"nominal\":\"100 sccm\"" + more
                + "}}";
    }

    private void send(String json, boolean retained) throws MqttException {
        peer.link.publish("flowverifier/box/command", json, 1, retained);
    }

    private JsonNode awaitReply(String id, String outcome) {
        return Peer.eventually()
                .until(
                        () -> peer.on("/reply").stream()
                                .map(message -> Json.treeOf(message.toString()))
                                .filter(reply -> reply.path("id").asText().equals(id)
                                        && reply.path("outcome").asText().equals(outcome))
                                .findFirst(),
                        Optional::isPresent)
                .orElseThrow();
    }
}
