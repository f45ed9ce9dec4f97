package org.flowverifier.controller.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import org.flowverifier.controller.Json;
import org.flowverifier.controller.TextFiles;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.journal.AuditLog;
import org.flowverifier.controller.journal.Journal;
import org.flowverifier.controller.journal.Recordings;
import org.flowverifier.controller.loop.Acquisition;
import org.flowverifier.controller.loop.Hardware;
import org.flowverifier.controller.methods.Methods;
import org.flowverifier.controller.procedure.Station;
import org.flowverifier.controller.result.Request;
import org.flowverifier.controller.result.Result;
import org.flowverifier.controller.wiring.SimulatedHardware;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each obstacle stays until the abort has done its work, so no test here depends on how long anything takes. */
class AbortTest {
    @TempDir
    Path folder;

    private TestBox box;

    @BeforeEach
    void prepare() {
        box = new TestBox(folder);
    }

    @Test
    void aJobWhoseThreadIsStuckWithItsClientIsStoppedAllTheSame() {
        withJobRunner((jobs, acquisition) -> {
            // Nobody awaits the job yet, as if its thread were blocked writing to its client.
            JobRunner.Job<Result> job = jobs.start(TestBox.ENDLESS);
            try {
                TestBox.until(() -> acquisition.live().openValves().contains("inlet"));
                jobs.abort("test", "by a test");
                TestBox.until(() -> !box.results().isEmpty());
            } finally {
                job.await(Watcher.NOBODY);
            }
            assertThat(box.results().get(0).fault().code()).isEqualTo("interrupted");
        });
    }

    @Test
    void aJobWhoseThreadFailsLeavesNoRunBehind() {
        withJobRunner((jobs, acquisition) -> {
            JobRunner.Job<Result> job = jobs.start(TestBox.ENDLESS);
            TestBox.until(() -> acquisition.live().openValves().contains("inlet"));
            assertThatThrownBy(() -> job.await(Watcher.NOBODY.stoppedBy(() -> {
                        throw new IllegalStateException("a bug");
                    })))
                    .hasMessage("a bug");
            TestBox.until(() -> !box.results().isEmpty());
            assertThat(box.results().get(0).fault().message()).contains("its command failed");
        });
    }

    @Test
    void abortReturnsWithTheValvesShutBesideAClientThatDoesNotRead() throws Exception {
        try (var service = box.start();
                SocketChannel deaf = call("measure", TestBox.ENDLESS)) {
            TestBox.until(() -> service.status().live().openValves().contains("inlet"));
            Status after = box.client().abort();
            assertThat(after.live().openValves()).isEmpty();
            assertThat(after.state()).isEqualTo("idle");
            assertThat(box.client().abort().state()).isEqualTo("idle");
            List<String> lines = new String(Channels.newInputStream(deaf).readAllBytes(), UTF_8)
                    .lines()
                    .toList();
            assertThat(lines).allMatch(line -> Json.treeOf(line).isObject());
            assertThat(lines.get(lines.size() - 1)).contains("by the abort command");
        }
    }

    @Test
    void otherClientsCannotKeepAnAbortOut() throws Exception {
        List<SocketChannel> crowd = new ArrayList<>();
        try (var service = box.start()) {
            crowd.add(call("measure", TestBox.ENDLESS));
            TestBox.until(() -> service.status().state().equals("measuring"));
            try {
                for (int i = 0; i < 40; i++) {
                    crowd.add(call("timing", Request.Text.ofOptions("duration", "15 min")));
                    crowd.add(SocketChannel.open(ControlLink.address(folder)));
                }
                assertThat(box.client().abort().state()).isEqualTo("idle");
            } finally {
                for (SocketChannel client : crowd) {
                    client.close();
                }
            }
        }
    }

    @Test
    void anAbortWhileTheRunWaitsForTheDiskOpensNoValve() throws Exception {
        try (var service = box.start();
                Connection other = box.database()) {
            other.createStatement().execute("BEGIN IMMEDIATE");
            var run = CompletableFuture.supplyAsync(() -> box.client().measure(TestBox.ENDLESS, Watcher.NOBODY));
            TestBox.until(() -> Files.exists(folder.resolve("recordings")));
            var abort = CompletableFuture.supplyAsync(() -> box.client().abort(), task -> new Thread(task).start());
            TestBox.until(() -> new AuditLog(folder).last(1).get(0).event().equals("abort"));
            other.createStatement().execute("ROLLBACK");
            assertThat(run.join().fault().code()).isEqualTo("interrupted");
            assertThat(TextFiles.read(Path.of(run.join().recording()), 1 << 20))
                    .doesNotContain("vacuum", "bypass", "inlet");
            assertThat(abort.join().live().openValves()).isEmpty();
        }
    }

    private void withJobRunner(BiConsumer<JobRunner, Acquisition> test) {
        Config config = box.config();
        Hardware hardware = SimulatedHardware.paced(config);
        Station station = Methods.open(config, hardware, Optional.empty());
        try (var journal = new Journal(folder);
                var acquisition =
                        new Acquisition(hardware, station, config.rig().maxPressurePa());
                var jobs = new JobRunner(
                        config,
                        station,
                        acquisition,
                        new Storage(journal, new Recordings(config.service()), new AuditLog(folder)),
                        new SetpointSources(hardware))) {
            acquisition.start();
            test.accept(jobs, acquisition);
        }
    }

    private SocketChannel call(String command, Request.Text request) throws IOException {
        SocketChannel socket = SocketChannel.open(ControlLink.address(folder));
        try {
            socket.write(UTF_8.encode(Json.write(new ControlLink.Call(command, request)) + "\n"));
        } catch (IOException turnedAway) {
            // The service has refused this client, because it has too many.
        }
        return socket;
    }
}
