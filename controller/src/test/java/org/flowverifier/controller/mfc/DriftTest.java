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
import org.flowverifier.controller.host.WallClock;
import org.flowverifier.controller.journal.Journal;
import org.flowverifier.controller.journal.JournalReader;
import org.flowverifier.controller.result.Details;
import org.flowverifier.controller.result.Finding;
import org.flowverifier.controller.result.Request;
import org.flowverifier.controller.result.Result;
import org.flowverifier.metrology.uncertainty.Budget;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DriftTest {
    private static final Instant START = Instant.parse("2026-03-01T12:00:00Z");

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

    private Map<String, Object> details(Instant now, double errorPercent) {
        Request request = Rigs.request("N2", "100 sccm")
                .with("mfc", "A", "tolerance", "0.6 %")
                .parse();
        double molPerS = request.nominalMolPerS().orElseThrow() * (1 + errorPercent / 100);
        Finding finding = Finding.of(new Details())
                .withFlow(Budget.ofFactors(molPerS, List.of(new Budget.Term("fit", 1e-4, 100))));
        return new Oversight(Rigs.config(Rigs.TUBE), Optional.of(new JournalReader(folder)), true, now)
                .review(request, finding)
                .details();
    }

    private Result result(Instant time, double errorPercent, boolean unset) throws IOException {
        return Json.read(
                Json.write(new Details()
                        .put("id", "r" + count++)
                        .put("time", time.toString())
                        .put("mfc", "A")
                        .put("gas", "N2")
                        .put("simulated", true)
                        .put("valid", true)
                        .put("nominal_sccm", 100.0)
                        .put("error_percent", errorPercent)
                        .put("warnings", unset ? List.of(WallClock.WARNING) : List.of())
                        .map()),
                Result.class);
    }

    private static Instant day(int number) {
        return START.plus(Duration.ofDays(number));
    }
}
