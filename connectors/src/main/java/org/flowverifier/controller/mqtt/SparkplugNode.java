package org.flowverifier.controller.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.protobuf.InvalidProtocolBufferException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload;
import org.flowverifier.controller.Json;
import org.flowverifier.controller.config.MqttConfig;
import org.flowverifier.controller.connectors.internal.PlantConnector;
import org.flowverifier.controller.internal.Alert;
import org.flowverifier.controller.internal.Alerts;
import org.flowverifier.controller.journal.Journal;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The box as a Sparkplug B 3.0 edge node. It has its own connection, because it needs its own last will. */
public final class SparkplugNode implements PlantConnector.Connection {
    private static final Logger LOG = LoggerFactory.getLogger(SparkplugNode.class);

    private static final String BIRTH_ALERT = "sparkplug-birth-too-large";
    private static final long DATA_PERIOD_NS = TimeUnit.SECONDS.toNanos(1);

    private record HostState(boolean online, long timestamp) {}

    private final Broker broker;
    private final MqttConfig.Sparkplug names;
    private final Journal journal;
    private final Publisher.Feed feed;
    private final Alerts alerts = new Alerts();
    private final SparkplugProgress progress;
    private final Subscription commands;
    private final Optional<Subscription> hostStates;
    private final ReconnectLoop thread;
    private final AtomicBoolean rebirthWanted = new AtomicBoolean();
    private volatile HostState host = new HostState(false, Long.MIN_VALUE);
    private volatile boolean hostLeft;

    private int sequence;
    private int sentBytes;
    private int closedBirths;

    public SparkplugNode(
            Broker broker, MqttConfig.Sparkplug names, Path stateDirectory, Journal journal, Publisher.Feed feed) {
        this.broker = broker;
        this.names = names;
        this.journal = journal;
        this.feed = feed;
        progress = new SparkplugProgress(stateDirectory, journal.lastNumber(), alerts);
        commands = new Subscription(topic("NCMD"), 1, (topic, message) -> takeCommand(message.getPayload()));
        hostStates = names.primaryHost()
                .map(id -> new Subscription(
                        "spBv1.0/STATE/" + id, 1, (topic, message) -> takeState(message.getPayload())));
        thread = new ReconnectLoop("sparkplug", new ConnectionDiagnostics(broker, clientId()), alerts, this::connect);
        thread.start();
    }

    @Override
    public List<Alert> alerts() {
        return alerts.all();
    }

    @Override
    public void close() {
        thread.close();
    }

    private void connect() throws MqttException {
        int birth = progress.nextBirth();
        byte[] death = Payload.newBuilder()
                .setTimestamp(System.currentTimeMillis())
                .addMetrics(SparkplugMetrics.birthNumber(birth, System.currentTimeMillis()))
                .build()
                .toByteArray();
        host = new HostState(names.primaryHost().isEmpty(), host.timestamp);
        try (BrokerLink link = open(death)) {
            thread.noteAccepted();
            progress.noteConnect(true);
            commands.begin(link);
            if (hostStates.isPresent()) {
                hostStates.get().begin(link);
            }
            thread.noteSuccess();
            while (!host.online && !thread.isClosingWithin(Publisher.POLL_MS)) {
                maintain(link);
            }
            hostLeft = false;
            // NBIRTH must be a session's first message, so a node that has not sent it disconnects without an NDEATH.
            if (host.online) {
                serve(link, birth);
                link.publish(topic("NDEATH"), death, 1, false);
            }
            link.disconnect();
        }
    }

    private BrokerLink open(byte[] death) throws MqttException {
        try {
            return new BrokerLink(broker, clientId(), Optional.of(new BrokerLink.Will(topic("NDEATH"), death, false)));
        } catch (MqttException failure) {
            if (BrokerLink.sentConnect(failure)) {
                progress.noteConnect(false);
            }
            throw failure;
        }
    }

    private void maintain(BrokerLink link) throws MqttException {
        link.requireConnected();
        commands.maintain(link);
        commands.report(alerts, "sparkplug-commands-refused", "no request for a rebirth can arrive");
        if (hostStates.isPresent()) {
            hostStates.get().maintain(link);
            hostStates
                    .get()
                    .report(alerts, "sparkplug-state-refused", "the node cannot learn that its primary host is online");
        }
    }

    private void serve(BrokerLink link, int birth) throws MqttException {
        long storedUpTo = journal.lastNumber();
        rebirthWanted.set(true);
        Set<Payload.Metric> published = Set.of();
        long publishedNs = 0;
        do {
            maintain(link);
            long nowMs = System.currentTimeMillis();
            boolean sendingBirth = rebirthWanted.getAndSet(false);
            if (sendingBirth || System.nanoTime() - publishedNs >= DATA_PERIOD_NS) {
                // The timestamps are 0 here, so that the comparison below finds only changed values.
                List<Payload.Metric> now = SparkplugMetrics.ofNow(feed, 0);
                Set<Payload.Metric> old = sendingBirth ? Set.of() : published;
                List<Payload.Metric> changed = now.stream()
                        .filter(metric -> !old.contains(metric))
                        .map(metric -> metric.toBuilder().setTimestamp(nowMs).build())
                        .toList();
                if (sendingBirth) {
                    sequence = 0;
                    JsonNode latest = Json.treeOf(
                            journal.lastPublishable().map(Journal.Unsent::json).orElse("{}"));
                    send(
                            link,
                            "NBIRTH",
                            Stream.of(
                                            List.of(
                                                    SparkplugMetrics.birthNumber(birth, nowMs),
                                                    SparkplugMetrics.rebirth(nowMs)),
                                            changed,
                                            SparkplugMetrics.ofResult(latest, nowMs, false))
                                    .flatMap(List::stream)
                                    .toList());
                    requireBirthTaken(link);
                } else if (!changed.isEmpty()) {
                    send(link, "NDATA", changed);
                }
                published = Set.copyOf(now);
                publishedNs = System.nanoTime();
            }
            sendResults(link, storedUpTo);
        } while (!hostLeft && !thread.isClosingWithin(Publisher.POLL_MS));
        if (!hostLeft) {
            sendResults(link, storedUpTo);
        }
    }

    /**
     * Checks that the broker accepted the NBIRTH. It is the node's largest message, so it is the first to exceed a
     * broker's size limit.
     */
    private void requireBirthTaken(BrokerLink link) throws MqttException {
        try {
            roundTrip(link);
            closedBirths = 0;
            alerts.clear(BIRTH_ALERT);
        } catch (MqttException failure) {
            if (BrokerLink.wasClosed(failure) && ++closedBirths > 1) {
                alerts.raise(
                        BIRTH_ALERT,
                        "The broker closes the connection when it is sent the NBIRTH, of " + sentBytes
                                + " bytes. The likely cause is its size: raise the broker's max_packet_size.");
            }
            throw failure;
        }
    }

    private void sendResults(BrokerLink link, long storedUpTo) throws MqttException {
        for (Optional<Journal.Unsent> next = journal.publishableAfter(progress.sentNumber());
                next.isPresent();
                next = journal.publishableAfter(progress.sentNumber())) {
            send(
                    link,
                    "NDATA",
                    SparkplugMetrics.ofResult(
                            Json.treeOf(next.get().json()), 0, next.get().number() <= storedUpTo));
            roundTrip(link);
            progress.noteSent(next.get().number());
        }
    }

    /** QoS 0 has no acknowledgement. An answer to a later packet shows that the broker has read that far. */
    private void roundTrip(BrokerLink link) throws MqttException {
        link.unsubscribe(topic("NCMD") + "/none");
    }

    private void send(BrokerLink link, String kind, List<Payload.Metric> metrics) throws MqttException {
        byte[] payload = Payload.newBuilder()
                .setTimestamp(System.currentTimeMillis())
                .setSeq(sequence)
                .addAllMetrics(metrics)
                .build()
                .toByteArray();
        sentBytes = payload.length;
        link.publish(topic(kind), payload, 0, false);
        sequence = (sequence + 1) % SparkplugProgress.NUMBERS;
    }

    private void takeCommand(byte[] payload) {
        try {
            if (Payload.parseFrom(payload).getMetricsList().stream()
                    .anyMatch(
                            metric -> metric.getName().equals(SparkplugMetrics.REBIRTH) && metric.getBooleanValue())) {
                rebirthWanted.set(true);
            }
        } catch (InvalidProtocolBufferException malformed) {
            LOG.debug("A malformed NCMD", malformed);
        }
    }

    private void takeState(byte[] payload) {
        try {
            JsonNode state = Json.read(new String(payload, UTF_8), JsonNode.class);
            if (state.path("online").isBoolean()
                    && state.path("timestamp").isIntegralNumber()
                    && state.path("timestamp").asLong() >= host.timestamp) {
                host = new HostState(
                        state.path("online").asBoolean(),
                        state.path("timestamp").asLong());
                if (!host.online) {
                    hostLeft = true;
                }
            }
        } catch (IOException malformed) {
            LOG.debug("A malformed STATE", malformed);
        }
    }

    private String clientId() {
        return "sparkplug-" + names.group() + "-" + names.node();
    }

    private String topic(String kind) {
        return "spBv1.0/" + names.group() + "/" + kind + "/" + names.node();
    }
}
