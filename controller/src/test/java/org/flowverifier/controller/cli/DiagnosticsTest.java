package org.flowverifier.controller.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;
import static org.flowverifier.controller.cli.Commands.run;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import org.flowverifier.controller.Rigs;
import org.flowverifier.controller.TextFiles;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.journal.AuditLog;
import org.flowverifier.controller.journal.Journal;
import org.flowverifier.controller.journal.JournalReader;
import org.flowverifier.controller.result.Result;
import org.flowverifier.controller.service.ControlClient;
import org.flowverifier.controller.service.Service;
import org.flowverifier.controller.wiring.SimulatedHardware;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("long")
class DiagnosticsTest {
    @TempDir
    Path folder;

    private Path file;

    @Test
    void valvesMoveByHandWithinTheInterlocksAndShutByThemselves() throws IOException {
        try (var service = start(Rigs.TUBE, "", "speed = 20")) {
            assertThat(box(0, "valve", "open", "vacuum", "Bypass", "--for", "30min")
                            .at("/live/open_valves")
                            .toString())
                    .isEqualTo("[\"bypass\",\"vacuum\"]");
            assertThat(error(2, "valve", "open", "inlet", "--gas", "N2")).contains("forbid");
            assertThat(error(2, "valve", "open", "inlet")).contains("--gas");
            assertThat(error(2, "valve", "open", "fill")).contains("no valve");
            assertThat(error(2, "jog", "1")).contains("no piston");
            assertThat(error(3, "measure", "rate-of-rise", "--gas", "N2")).contains("maintenance");

            assertThat(box(0, "valve", "shut", "bypass", "--for", "10s")
                            .get("state")
                            .asText())
                    .isEqualTo("maintenance");
            await().until(() -> service.status().ready()
                    && service.status().live().openValves().isEmpty());

            box(0, "valve", "open", "purge", "--for", "30min");
            await().until(() -> service.status().ready());
            assertThat(service.status().live().pressurePa()).isBetween(90e3, 120e3);
        }
        assertThat(audit())
                .extracting(AuditLog.Entry::event)
                .containsExactly("start", "valve", "valve", "maintenance", "valve", "maintenance", "stop");
        assertThat(audit().get(1).user()).isEqualTo(System.getProperty("user.name"));
        assertThat(audit().get(3).detail()).contains("timed out");
        assertThat(audit().get(5).detail()).contains("limit");
    }

    @Test
    void aDeadGaugeEndsAFillByHand() throws IOException {
        try (var service = start(Rigs.TUBE, "", "speed = 20\nfault = 'frozen-gauge'\nfault_time = '0.1 s'")) {
            box(0, "valve", "open", "purge", "--for", "30min");
            await().until(() -> service.status().ready());
        }
        assertThat(audit().get(2).detail()).contains("did not rise");
    }

    @Test
    void noHandLetsOxygenIntoSilane() throws IOException {
        Files.writeString(folder.resolve("simulated-gas"), "SiH4\n");
        try (var service = start(Rigs.TUBE, "", "speed = 5")) {
            assertThat(error(2, "valve", "open", "inlet", "--gas", "O2")).contains("another gas");
            assertThat(error(2, "selftest", "--gas", "O2")).contains("another gas");
            assertThat(box(0, "valve", "open", "inlet", "--gas", "silane")
                            .at("/live/open_valves/0")
                            .asText())
                    .isEqualTo("inlet");

            assertThat(box(0, "abort").get("state").asText()).isEqualTo("idle");
            await().until(() -> service.status().live().openValves().isEmpty());
        }
    }

    @Test
    void thePistonJogsAndStopsAtItsSwitch() throws IOException {
        try (var service = start(Rigs.PISTON, "", "speed = 50")) {
            box(0, "jog", "home", "--for", "30min");
            assertThat(box(0, "jog", "3", "--for", "30min")
                            .at("/live/readings/encoder_counts")
                            .asDouble())
                    .isCloseTo(3 * 2048, within(60.0));
            assertThat(box(0, "jog", "-0.5", "--for", "30min")
                            .at("/live/readings/encoder_counts")
                            .asDouble())
                    .isCloseTo(2.5 * 2048, within(120.0));
            assertThat(error(2, "jog", "-9")).contains("home switch");
            assertThat(error(2, "jog", "NaN")).contains("number of turns");
            assertThat(service.fault()).isEmpty();
        }
    }

    @Test
    void aFaultIsNamedAuditedAndReset() throws IOException {
        try (var service = start(Rigs.TUBE, "", "speed = 100\nfault = 'chip-reset'\nfault_time = '1 s'")) {
            await().until(() -> service.fault().isPresent());

            assertThat(box(3, "status").at("/not_ready/0").asText()).contains("reset");
            assertThat(error(3, "valve", "open", "vacuum")).contains("latched fault");
            assertThat(box(3, "selftest").toString()).contains("\"part\":\"pressure converter\",\"outcome\":\"fail\"");
            assertThat(box(0, "reset").get("ready").asBoolean()).isTrue();
            await().until(() -> service.status().broker().connected());
            assertThat(box(0, "selftest").toString()).contains("\"part\":\"broker\",\"outcome\":\"pass\"");
            assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(folder.resolve("control.sock"))))
                    .isEqualTo("rw-rw----");
        }
        assertThat(audit())
                .extracting(AuditLog.Entry::event)
                .containsExactly("start", "fault", "selftest", "reset", "selftest", "stop");
        assertThat(box(3, "status").get("state").asText()).isEqualTo("stopped");
    }

    @Test
    void aFullDiskRefusesARunBeforeAnyValveMoves() throws IOException {
        try (var service = start(Rigs.TUBE, "disk_reserve_mb = 1000000000", "")) {
            assertThat(error(3, "measure", "rate-of-rise", "--gas", "N2")).contains("disk is full");
            assertThat(box(3, "status").at("/not_ready/0").asText()).contains("disk is full");
            assertThat(service.status().live().stage()).isEqualTo("idle");
        }
        assertThat(new JournalReader(folder).last(10)).isEmpty();
    }

    @Test
    void oldRecordingsArePrunedButNoResult() throws IOException {
        List<Path> recordings = new ArrayList<>();
        try (var service = start(Rigs.TUBE, "recordings_quota_mb = 1", "speed = 500")) {
            recordings.add(measure());
            recordings.add(measure());
        }
        Files.write(recordings.get(0), new byte[1_100_000]);
        try (var service = start(Rigs.TUBE, "recordings_quota_mb = 1", "")) {
            assertThat(recordings.get(0)).doesNotExist();
            assertThat(Files.size(recordings.get(1)))
                    .isLessThan(TextFiles.read(recordings.get(1), 1 << 22).length() / 3);
            assertThat(service.status().disk().recordingsMb()).isEqualTo(Files.size(recordings.get(1)) / 1e6);
        }
        assertThat(new JournalReader(folder).last(10)).hasSize(2);
        Path cut =
                Files.write(folder.resolve("cut.csv.gz"), Arrays.copyOf(Files.readAllBytes(recordings.get(1)), 15_000));
        assertThat(error(2, "analyze", "rate-of-rise", cut, "--gas", "N2")).contains("cut short");
    }

    @Test
    void aBackupTakenDuringARunRestores() throws IOException {
        Path zip = folder.resolve("backup.zip");
        Path recording;
        try (var service = start(Rigs.TUBE, "", "speed = 100")) {
            recording = measure();
            var running = CompletableFuture.supplyAsync(() -> new ControlClient(folder)
                    .measure(Rigs.request("N2", "1 sccm").with("duration", "4 h"), new Rigs.Log()));
            await().until(() -> service.status().state().equals("measuring"));
            box(0, "backup", zip);
            box(0, "abort");
            assertThat(running.join().fault().message()).contains("abort command");
        }
        assertThat(error(2, "backup", zip)).contains("already");

        Path restored = folder.resolve("restored");
        for (Map.Entry<String, byte[]> entry : unzip(zip).entrySet()) {
            Files.createDirectories(restored.resolve(entry.getKey()).getParent());
            Files.write(restored.resolve(entry.getKey()), entry.getValue());
        }
        // The run that was under way is one that this copy never saw the end of.
        new Journal(restored).close();
        List<Result> results = new JournalReader(restored).last(10);
        assertThat(results).extracting(Result::valid).containsExactly(true, false);
        assertThat(results.get(1).fault().code()).isEqualTo("interrupted");
        assertThat(new JournalReader(restored).recordingOf(results.get(0).id())).hasSameBinaryContentAs(recording);
    }

    @ParameterizedTest
    @CsvSource({"'', password_file", "password = 'hunter2-secret', not valid"})
    void aSupportBundleHoldsNoSecret(String slip, String expected) throws IOException {
        Files.writeString(folder.resolve("password"), "hunter2-secret\n");
        new AuditLog(folder).add("start", "service", "It was given hunter2" + (slip.isEmpty() ? "-secret" : ""));
        file = Files.writeString(folder.resolve("rig.toml"), Rigs.TUBE + """
                [service]
                state_directory = '.'
                [mqtt] # it was old-secret
                broker = 'tcp://127.0.0.1:1'
                username = 'box'
                password_file = 'password'
                """ + slip);

        box(slip.isEmpty() ? 0 : 2, "config", "check");
        box(0, "support-bundle", folder.resolve("bundle.zip"));

        assertThat(unzip(folder.resolve("bundle.zip")).values().stream()
                        .map(bytes -> new String(bytes, UTF_8))
                        .collect(Collectors.joining()))
                .contains(expected, "\"state\":\"dead\"", "It was given")
                .doesNotContain("-secret");
    }

    @Test
    void aPriorityOrCoreThatIsRefusedIsAWarning() throws IOException {
        try (var service = start(Rigs.TUBE, "loop_core = 63", "")) {
            assertThat(service.status().warnings()).anyMatch(warning -> warning.contains("not granted core 63"));
            assertThat(service.status().ready()).isTrue();
            JsonNode timing = box(0, "selftest", "--timing", "--duration", "1s");
            assertThat(timing.get("cycles").asDouble() / timing.get("samples").asDouble())
                    .isCloseTo(10, within(1.0));
        }
    }

    private Service start(String rig, String service, String simulator) throws IOException {
        file = Files.writeString(
                folder.resolve("rig.toml"),
                String.join(
                        "\n",
                        rig,
                        "[service]\nstate_directory = '.'",
                        service,
                        "[mqtt]\nembedded_port = 0\n[simulator]",
                        simulator));
        Config config = Config.read(file);
        var started = new Service(config, () -> SimulatedHardware.paced(config));
        await().until(() -> !started.status().state().equals("starting"));
        return started;
    }

    private Path measure() throws IOException {
        return Path.of(box(0, "measure", "rate-of-rise", "--gas", "N2", "--nominal", "100sccm", "--duration", "40s")
                .get("recording")
                .asText());
    }

    private JsonNode box(int exitCode, Object... words) throws IOException {
        return run(
                exitCode,
                Stream.concat(Stream.of(words), Stream.of("--config", file)).toArray());
    }

    private String error(int exitCode, Object... words) throws IOException {
        return box(exitCode, words).get("error").asText();
    }

    private List<AuditLog.Entry> audit() {
        return new AuditLog(folder).last(100);
    }

    private static Map<String, byte[]> unzip(Path zip) throws IOException {
        Map<String, byte[]> files = new TreeMap<>();
        try (var archive = new ZipFile(zip.toFile())) {
            for (var entry : Collections.list(archive.entries())) {
                files.put(entry.getName(), archive.getInputStream(entry).readAllBytes());
            }
        }
        return files;
    }
}
