package org.flowverifier.benchmarks.speed;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.eclipse.paho.client.mqttv3.MqttClient;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;
import org.flowverifier.benchmarks.speed.Workbench.Child;
import org.flowverifier.benchmarks.speed.Workbench.Site;
import org.flowverifier.controller.TextFiles;
import org.flowverifier.metrology.Words;

/** From the sending of an abort until the last valve's pin is low, with the real loop at 1 kHz under the shipped JVM flags. */
final class AbortSpeed {
    private static final double GOAL_MS = 100;
    private static final long TIMEOUT_NS = TimeUnit.SECONDS.toNanos(60);
    private static final String MEASURE =
            "{'command':'measure','request':{'method':'rate-of-rise','options':{'gas':'N2','nominal':'20 sccm'}}}";

    private interface Way {
        void abort() throws IOException, MqttException;
    }

    private final Site site;
    private final Child service;

    private AbortSpeed(Site site, Child service) {
        this.site = site;
        this.service = service;
    }

    static List<Figure> measure(Workbench bench, int trials)
            throws IOException, InterruptedException, MqttException, SQLException {
        try (Site site = bench.site("abort", "id = 'box'\n" + Workbench.TUBE);
                Child service = bench.startAsService(List.of(), List.of(), ValveTimedService.class, site.config())) {
            site.awaitReady(service);
            var speed = new AbortSpeed(site, service);
            speed.await(() ->
                    Objects.requireNonNull(site.client().status().broker()).connected());
            try (var tool = new MqttClient(
                    Objects.requireNonNull(site.client().status().broker()).address(),
                    "tool",
                    new MemoryPersistence())) {
                tool.connect();
                Way overMqtt = () -> tool.publish(
                        "flowverifier/box/command",
                        json("{'id':'a" + System.nanoTime() + "','command':'abort','expires':'"
                                + Instant.now().plusSeconds(60) + "'}"),
                        1,
                        false);
                try {
                    return List.of(
                            speed.time("over MQTT, through mosquitto", trials, false, overMqtt),
                            speed.time(
                                    "on the control socket",
                                    trials,
                                    false,
                                    () -> speed.call("{'command':'abort'}").close()),
                            speed.time("over MQTT, with the journal locked", trials, true, overMqtt));
                } finally {
                    tool.disconnect();
                }
            }
        }
    }

    /** Each run is asked for by a client that never reads. No trial is left out, so the first has cold code. */
    private Figure time(String how, int trials, boolean lockJournal, Way way)
            throws IOException, InterruptedException, MqttException, SQLException {
        var latenciesMs = new DescriptiveStatistics();
        var chance = new Random(1);
        for (int trial = 0; trial < trials; trial++) {
            await(() -> Boolean.TRUE.equals(site.client().status().ready()));
            SocketChannel deaf = call(MEASURE);
            try (deaf;
                    Connection other = DriverManager.getConnection(
                            "jdbc:sqlite:" + site.client().stateDirectory().resolve("journal.sqlite"));
                    Statement lock = other.createStatement()) {
                await(() -> lastChange().equals(ValveTimedService.OPEN));
                if (lockJournal) {
                    lock.execute("BEGIN IMMEDIATE");
                }
                // Keeps the aborts out of step with every period of the service.
                Thread.sleep(50 + chance.nextInt(100));
                long sentNs = System.nanoTime();
                way.abort();
                await(() -> lastChange().startsWith(ValveTimedService.SHUT));
                long shutNs = Long.parseLong(lastChange().substring(ValveTimedService.SHUT.length()));
                if (shutNs < sentNs) {
                    throw new IOException("The valves shut before the abort: " + Files.readString(service.output()));
                }
                latenciesMs.addValue((double) (shutNs - sentNs) / 1e6);
            }
        }
        return Figure.atMost(
                Words.format("Abort %s, the slowest of %d; median %.1f ms", how, trials, latenciesMs.getPercentile(50)),
                latenciesMs.getMax(),
                "ms",
                GOAL_MS,
                "");
    }

    private SocketChannel call(String line) throws IOException {
        SocketChannel socket = SocketChannel.open(
                UnixDomainSocketAddress.of(site.client().stateDirectory().resolve("control.sock")));
        socket.write(ByteBuffer.wrap(json(line + "\n")));
        return socket;
    }

    private String lastChange() {
        return TextFiles.read(service.output(), 1 << 20)
                .lines()
                .filter(line -> line.startsWith("valves "))
                .reduce("", (earlier, later) -> later);
    }

    private void await(BooleanSupplier condition) throws IOException, InterruptedException {
        for (long startNs = System.nanoTime(); !condition.getAsBoolean(); Thread.sleep(25)) {
            if (System.nanoTime() - startNs > TIMEOUT_NS) {
                throw new IOException("The service did not get there: " + Files.readString(service.output()));
            }
        }
    }

    private static byte[] json(String text) {
        return text.replace('\'', '"').getBytes(UTF_8);
    }
}
