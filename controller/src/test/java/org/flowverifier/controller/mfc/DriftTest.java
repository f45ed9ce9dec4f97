package org.flowverifier.controller.mfc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.flowverifier.controller.Json;
import org.flowverifier.controller.Rigs;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.host.WallClock;
import org.flowverifier.controller.journal.Journal;
import org.flowverifier.controller.journal.JournalReader;
import org.flowverifier.controller.mfc.internal.DriftCheck;
import org.flowverifier.controller.result.Finding;
import org.flowverifier.controller.result.Request;
import org.flowverifier.controller.result.Result;
import org.flowverifier.metrology.mfc.Drift;
import org.flowverifier.metrology.uncertainty.Budget;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DriftTest {
    private static final Instant START = Instant.parse("2026-03-01T12:00:00Z");

    private static final Request REQUEST = Rigs.request("N2", "100 sccm")
            .with("mfc", "A", "tolerance", "0.6 %")
            .parse();

    @TempDir
    Path folder;

    private int count;

    /** The error grows by 0.01 % a day from 0.1 %. */
    @Test
    void aTimeFromAClockThatWasNotSetIsNeitherBaselineNorTrend() throws IOException {
        try (var journal = new Journal(folder)) {
            journal.add(result(day(-400), -0.3, true), "");
            journal.add(result(day(0), 0.1, false), "");
            journal.add(result(Instant.EPOCH, 0.5, true), "");
            journal.add(result(day(10), 0.2, false), "");
            journal.add(result(day(11), -0.4, true), "");
            journal.add(result(day(20), 0.3, false), "");
        }
        Map<String, Object> details = details(day(30), 0.4);
        assertThat(details.get("baseline_error_percent")).isEqualTo(0.1);
        assertThat((double) details.get("drift_percent_per_day")).isCloseTo(0.01, within(1e-9));
        assertThat((double) details.get("days_to_tolerance")).isCloseTo(20, within(1e-6));
        assertThat(details.get("drift_warning")).isEqualTo(true);
    }

    @Test
    void theBaselineIsTheFirstInOrderWhateverTheTimesSay() throws IOException {
        try (var journal = new Journal(folder)) {
            journal.add(result(START, 0.1, false), "");
            journal.add(result(day(-300), 0.3, false), "");
        }
        assertThat(details(day(1), 0.2).get("baseline_error_percent")).isEqualTo(0.1);
    }

    /** A result that no longer parses shows whether the check reads it. */
    @Test
    void theCheckReadsNoEarlierResult() throws Exception {
        try (var journal = new Journal(folder)) {
            journal.add(result(START, 0.1, false), "");
            journal.add(result(START, 0.2, false), "");
        }
        try (Connection database = DriverManager.getConnection("jdbc:sqlite:" + folder.resolve("journal.sqlite"))) {
            database.createStatement().executeUpdate("UPDATE results SET json = json_set(json, '$.budget', 5)");
        }
        assertThat((double) details(day(1), 0.2).get("baseline_error_percent")).isCloseTo(0.15, within(1e-12));
    }

    @Test
    @SuppressWarnings("deprecation")
    void theReleasedOversightStillChecksDriftAndDueDates() throws IOException {
        Result earlier = result(START, 0.1, false);
        try (var journal = new Journal(folder)) {
            journal.add(earlier, "");
        }
        Config config = Rigs.config(
                Rigs.TUBE,
                "[records.due]\ngauge = 2026-03-01",
                "[[mfc]]\nname = 'A'\ngas = 'N2'\nfull_scale = '200 sccm'\ntolerance_of_full_scale = '1 %'");
        Finding reviewed = new Oversight(config, Optional.of(new JournalReader(folder)), true, day(1))
                .review(REQUEST, finding(0.2));
        assertThat(reviewed.warnings()).contains("The calibration of gauge was due on 2026-03-01.");
        assertThat(reviewed.details()).containsEntry("baseline_error_percent", 0.1);
        // 1 % of full scale is 2 % of the reading at half scale.
        assertThat(Oversight.completed(config, REQUEST.withTolerance(Optional.empty()))
                        .tolerance()
                        .orElseThrow())
                .isCloseTo(0.02, within(1e-12));
        assertThat(Oversight.alike(List.of(earlier), 101)).containsExactly(earlier);
        assertThat(Oversight.alike(List.of(earlier), 103)).isEmpty();
        assertThat(Oversight.error(earlier).value()).isEqualTo(0.1);
        var drift = new Drift(0.1, 0.2, Optional.of(Estimate.of(0.01, 0.001)), Optional.of(80.0));
        assertThat(Json.write(Oversight.details(drift, 1).map()))
                .isEqualTo(
                        "{\"baseline_error_percent\":0.1,\"drift_warning\":false,\"drift_percent_per_day\":0.01,\"u_drift_percent_per_day\":0.001,\"days_to_tolerance\":80.0}");
    }

    private Map<String, Object> details(Instant now, double errorPercent) {
        return new DriftCheck(new JournalReader(folder), true, now)
                .apply(REQUEST, finding(errorPercent))
                .details();
    }

    private static Finding finding(double errorPercent) {
        double molPerS = REQUEST.nominalMolPerS().orElseThrow() * (1 + errorPercent / 100);
        return new Finding(
                Optional.of(Budget.ofFactors(molPerS, List.of(new Budget.Term("fit", 1e-4, 100)))),
                List.of(),
                List.of(),
                Map.of());
    }

    private Result result(Instant time, double errorPercent, boolean unset) throws IOException {
        return Json.read(
                Json.write(Map.of(
                        "id",
                        "r" + count++,
                        "time",
                        time.toString(),
                        "mfc",
                        "A",
                        "gas",
                        "N2",
                        "simulated",
                        true,
                        "valid",
                        true,
                        "nominal_sccm",
                        100.0,
                        "error_percent",
                        errorPercent,
                        "warnings",
                        unset ? List.of(WallClock.WARNING) : List.of())),
                Result.class);
    }

    private static Instant day(int number) {
        return START.plus(Duration.ofDays(number));
    }
}
