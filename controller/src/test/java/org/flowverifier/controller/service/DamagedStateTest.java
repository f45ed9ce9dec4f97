package org.flowverifier.controller.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import org.flowverifier.controller.Json;
import org.flowverifier.controller.Method;
import org.flowverifier.controller.calibration.Calibration;
import org.flowverifier.controller.internal.Alert;
import org.flowverifier.controller.journal.Journal;
import org.flowverifier.controller.journal.JournalReader;
import org.flowverifier.controller.result.Finding;
import org.flowverifier.controller.result.Request;
import org.flowverifier.controller.result.Result;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a power cut or a failing card can leave in the state directory. */
class DamagedStateTest {
    @TempDir
    Path folder;

    private TestBox box;
    private Path journal;

    @BeforeEach
    void prepare() {
        // No run here gets far, and a faster idle loop would only take the processor from the other tests.
        box = new TestBox(folder, 50);
        journal = folder.resolve("journal.sqlite");
    }

    @ParameterizedTest
    @ValueSource(strings = {"empty", "cut short", "no header", "a bad page", "missing"})
    void aDamagedJournalIsKeptAndItsCalibrationsAndSequenceOutliveIt(String damage) throws Exception {
        calibrate();
        try (var service = box.start()) {
            box.stoppedRun();
        }
        byte[] bytes = Files.readAllBytes(journal);
        switch (damage) {
            case "empty" -> bytes = new byte[0];
            case "cut short" -> bytes = Arrays.copyOf(bytes, bytes.length / 2);
            case "no header" -> Arrays.fill(bytes, 0, 100, (byte) 0);
            default -> Arrays.fill(bytes, 2 * 4096, 3 * 4096, (byte) 0xff);
        }
        Files.write(journal, bytes);
        if (damage.equals("missing")) {
            Files.delete(journal);
        }
        Files.writeString(folder.resolve("sparkplug.json"), "{\"next_birth\":3,\"sent_number\":50}");
        try (var service = box.start()) {
            assertThat(box.status().get("ready").asBoolean()).isFalse();
            assertThat(box.status().at("/not_ready/0").asText()).contains("journal was lost", "second copy", "backup");
            assertThatThrownBy(box::stoppedRun).hasMessageContaining("journal was lost");
            assertThat(box.client().reset().ready()).isTrue();
            assertThat(box.stoppedRun().path("sequence").asLong()).isEqualTo(2);
            assertThat(Json.treeOf(Files.readString(folder.resolve("sparkplug.json")))
                            .get("sent_number")
                            .asLong())
                    .as("Sparkplug's place in the new journal")
                    .isZero();
        }
        assertThat(zeroPa()).isEqualTo(1.25);
        if (!damage.equals("missing")) {
            assertThat(folder.resolve("journal.sqlite.damaged-1")).hasBinaryContent(bytes);
        }
    }

    @Test
    void lostCalibrationsAreRefusedUntilABackupIsRestored() throws Exception {
        calibrate();
        byte[] backup = Files.readAllBytes(journal);
        Path copy = folder.resolve("calibrations.json");
        if (Files.exists(copy)) {
            Files.writeString(copy, Files.readString(copy).replace("1.25", "7.25"));
        }
        Files.write(journal, new byte[0]);
        assertThatThrownBy(this::zeroPa).hasMessageContainingAll("is damaged", "empty");
        for (int start = 0; start < 2; start++) {
            try (var service = box.start()) {
                assertThatThrownBy(box::stoppedRun).hasMessageContainingAll("calibrations are lost", "backup");
                assertThatThrownBy(() -> box.client().reset()).hasMessageContaining("--accept-lost-calibrations");
                assertThat(service.briefStatus().state()).isEqualTo("fault");
            }
        }
        assertThatThrownBy(this::zeroPa).hasMessageContaining("calibrations are lost");
        Files.write(journal, backup);
        try (var service = box.start()) {
            assertThat(service.status().ready()).isTrue();
        }
        assertThat(zeroPa()).isEqualTo(1.25);
    }

    @Test
    void theLossOfTheCalibrationsCanBeAccepted() throws Exception {
        Files.write(journal, new byte[0]);
        try (var service = box.start()) {
            assertThat(service.status().ready()).isFalse();
            assertThat(box.client()
                            .order("reset", Request.Text.ofOptions("accept-lost-calibrations", "yes"), Watcher.NOBODY)
                            .ready())
                    .isTrue();
        }
        try (var service = box.start()) {
            assertThat(service.status().ready()).isTrue();
        }
    }

    @Test
    void anOlderBackupGetsTheNewerCalibrationsAndGivesNoSequenceTwice() throws Exception {
        new Journal(folder).close();
        byte[] backup = Files.readAllBytes(journal);
        calibrate();
        try (var service = box.start()) {
            box.stoppedRun();
        }
        Files.write(journal, backup);
        try (var service = box.start()) {
            assertThat(box.status().get("warnings").toString())
                    .contains("sequences 1 to 1 are not in the journal", "were restored");
            assertThat(box.stoppedRun().path("sequence").asLong()).isEqualTo(2);
        }
        assertThat(zeroPa()).isEqualTo(1.25);
    }

    @Test
    void aRunThatWasUnderWayInABackupIsNotReportedAsACrash() throws Exception {
        Path backup = folder.resolve("backup");
        try (var service = box.start()) {
            var run = CompletableFuture.supplyAsync(() -> box.client().measure(TestBox.ENDLESS, Watcher.NOBODY));
            TestBox.until(() -> service.status().state().equals("measuring"));
            new JournalReader(folder).copyTo(backup);
            box.client().abort();
            assertThat(run.join().sequence()).isEqualTo(1);
        }
        Files.write(journal, Files.readAllBytes(backup));
        try (var opened = new Journal(folder)) {
            assertThat(box.results()).isEmpty();
            assertThat(opened.lastSequence()).isEqualTo(1);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aSequenceThatMayBeGivenTwiceIsAnnouncedWithItsCure(boolean journalLost) throws Exception {
        try (var service = box.start()) {
            box.stoppedRun();
        }
        Files.delete(folder.resolve("last-sequence"));
        if (journalLost) {
            Files.write(journal, new byte[0]);
        }
        try (var opened = Journal.recovering(folder)) {
            assertThat(opened.alerts()).extracting(Alert::code).containsExactly("sequence-uncertain");
        }
        Files.writeString(folder.resolve("last-sequence"), "57\n");
        try (var opened = Journal.recovering(folder)) {
            assertThat(opened.lastSequence()).isEqualTo(57);
        }
    }

    @Test
    void aCalibrationThatWasAlteredInTheJournalIsRestored() throws Exception {
        calibrate();
        box.execute("UPDATE results SET json = replace(json, '1.25', '7.25')");
        try (var opened = new Journal(folder)) {
            assertThat(zeroPa()).isEqualTo(1.25);
            assertThat(opened.alerts()).extracting(Alert::code).containsExactly("calibrations-restored");
        }
    }

    @Test
    void aRestoredCalibrationDoesNotReplaceALaterOne() throws Exception {
        calibrate("zero", 9.5);
        calibrate("volume", 3.5);
        calibrate();
        box.execute("DELETE FROM results WHERE number < 3");
        new Journal(folder).close();
        assertThat(zeroPa()).isEqualTo(1.25);
        assertThat(new JournalReader(folder).calibrations(true).latest("volume", null))
                .isPresent();
    }

    @Test
    void aJournalThatGoesWhileTheServiceRunsIsAFault() throws Exception {
        try (var service = box.start()) {
            Files.delete(journal);
            assertThat(service.status().ready()).isFalse();
            assertThat(service.status().isHealthy()).isFalse();
            assertThatThrownBy(box::stoppedRun).hasMessageContainingAll("is damaged", "Restart");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"empty", "noise", "a folder"})
    void noSmallFileStopsTheService(String content) throws Exception {
        new Journal(folder).close();
        byte[] noise = new byte[200_000];
        new Random(1).nextBytes(noise);
        for (String name : List.of(
                "sparkplug.json",
                "command-ids",
                "last-sequence",
                "calibrations.json",
                "lock",
                "audit.log",
                "control.sock",
                "simulated-gas")) {
            Path file = folder.resolve(name);
            Files.deleteIfExists(file);
            if (content.equals("a folder")) {
                Files.createDirectories(file.resolve("inside"));
            } else {
                Files.write(file, content.equals("empty") ? new byte[0] : noise);
            }
        }
        try (var service = box.start()) {
            assertThat(box.status().get("ready").asBoolean()).isTrue();
            assertThat(box.status().get("warnings").toString())
                    .contains(
                            "sparkplug.json.damaged-1",
                            "command-ids.damaged-1",
                            "last-sequence.damaged-1",
                            "calibrations.json.damaged-1");
        }
        assertThat(folder.resolve("sparkplug.json.damaged-1")).exists();
    }

    @Test
    void aRunThatFailsBeforeItBeginsIsNotLaterReportedAsACrash() throws Exception {
        // It passes for writable, but not even root can create a file there.
        Files.createSymbolicLink(folder.resolve("recordings"), Path.of("/proc/self/fd"));
        try (var service = box.start()) {
            assertThatThrownBy(box::stoppedRun).hasMessageContaining("Cannot write the recording");
        }
        new Journal(folder).close();
        assertThat(box.results()).isEmpty();
    }

    @Test
    void aToolThatOpensTheJournalDuringARunDoesNotEndIt() {
        try (var service = box.start()) {
            var run = CompletableFuture.supplyAsync(() -> box.client().measure(TestBox.ENDLESS, Watcher.NOBODY));
            TestBox.until(() -> service.status().state().equals("measuring"));
            new Journal(folder).close();
            box.client().abort();
            assertThat(box.results()).containsExactly(run.join());
        }
    }

    private void calibrate() {
        calibrate("zero", 1.25);
    }

    private void calibrate(String name, double value) {
        try (var opened = new Journal(folder)) {
            Finding zero = new Finding(Optional.empty(), List.of(), List.of(), Map.of())
                    .calibrating(Calibration.of(name, null, Estimate.of(value, 0.01), "Pa"));
            opened.add(Result.ofTool(Method.RATE_OF_RISE, "zero", zero, true), "");
        }
    }

    private double zeroPa() {
        return new JournalReader(folder)
                .calibrations(true)
                .latest("zero", null)
                .orElseThrow()
                .value();
    }
}
