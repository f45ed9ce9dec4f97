package org.flowverifier.controller.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.flowverifier.controller.cli.StoredResults.BOX;
import static org.flowverifier.controller.cli.StoredResults.calibration;
import static org.flowverifier.controller.cli.StoredResults.flow;
import static org.flowverifier.controller.cli.StoredResults.visible;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.function.Function;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.config.internal.Provenance;
import org.flowverifier.controller.host.WallClock;
import org.flowverifier.controller.plot.internal.Scale;
import org.flowverifier.controller.report.internal.ChartSelection;
import org.flowverifier.controller.report.internal.ControlChart;
import org.flowverifier.controller.result.Result;
import org.junit.jupiter.api.Test;

class ControlChartTest {
    private static final String OF_A = "\"mfc\": \"A\",";
    private static final Provenance NOW = Config.provenance(BOX);
    private static final Provenance EARLIER_MFC = Config.provenance(BOX.replace("S-1", "S-0"));

    @Test
    void eachSetpointAndDirectionHasItsOwnTrend() {
        // At 20 sccm the error grows by 0.1 % in 30 days. From 0.7 % and 1.0 %, it needs 630 and 540 days to reach 2.8
        // %.
        String html = chart(
                flow("run", "2026-01-01T09:00:00Z", 100.9, OF_A),
                calibration("1", "2026-01-01T10:00:00Z", 0.5, "run"),
                calibration("2", "2026-01-31T10:00:00Z", 0.6),
                flow("single", "2026-02-10T10:00:00Z", 100.4, OF_A),
                calibration("3", "2026-03-02T10:00:00Z", 0.7));
        assertThat(visible(html))
                .containsSubsequence(
                        "Drift NO WARNING",
                        "Period 2026-01-01 to 2026-03-02 Results 3 calibrations and 1 single measurement",
                        "20 Up 3 +0.500 +0.700 0.040 ±2.80 +0.10000 ± 0.00010 630",
                        "20 Down 3 +0.800 +1.000 0.040 ±2.80 +0.10000 ± 0.00010 540",
                        "109.2 Single 1 +0.400 +0.400 0.050 ±1.00 – –",
                        "200 Up 3 +0.400 +0.400 0.040 ±1.00 0.00000 ± 0.00010",
                        "At 20 sccm of N2",
                        "2026-02",
                        "Date (UTC)")
                .doesNotContain("SIMULATED", "left out");
        // Each chart has two panels.
        assertThat(html.split("class='bar'", -1)).hasSize(2 * 10 + 1);
        assertThat(html.split("class='series'", -1)).hasSize(2 * 3 + 1);
        assertThat(html.split("class='tolerance'", -1)).hasSize(2 * 3 * 2 + 1);
    }

    @Test
    void onlyComparableResultsAreCharted() {
        assertThat(visible(chart(
                        flow("old", "2026-01-01T10:00:00Z", 100.1, OF_A),
                        flow("unset", "1970-01-01T10:00:00Z", 100.2, OF_A),
                        flow("real", "2026-01-03T10:00:00Z", 100.85, OF_A),
                        flow("invalid", "2026-01-04T10:00:00Z", 100.3, OF_A + "\"valid\": false,"),
                        flow("desk", "2026-01-05T10:00:00Z", 100.4, OF_A + "\"simulated\": true,"))))
                .contains(
                        "Drift WARNING Check the MFC at 109.2 sccm",
                        "Single 1 +0.850 +0.850",
                        "are invalid: 1.",
                        "are simulated: 1.",
                        "are dated before 2000: 1.",
                        "another serial number: 1.");
        assertThatThrownBy(() -> chart(flow("invalid", "2026-01-04T10:00:00Z", 100.3, OF_A + "\"valid\": false,")))
                .hasMessageContaining("no valid result");
    }

    @Test
    void aClockThatWasNotSetGivesNoTrend() {
        String fields = OF_A + "\"simulated\": true, \"warnings\": [\"" + WallClock.WARNING + "\"],";
        assertThat(visible(chart(
                        flow("1", "2026-01-01T10:00:00Z", 100.1, fields),
                        flow("2", "2026-01-02T10:00:00Z", 100.6, fields),
                        flow("3", "2026-01-03T10:00:00Z", 101.1, fields))))
                .contains(
                        "SIMULATED", "OUT OF TOLERANCE", "Single 3 +0.100 +1.100 0.051 ±1.00 – – OUT", "hollow marker");
    }

    @Test
    void aTimeAxisHasRoundTicksAtEveryLength() {
        Instant first = Instant.parse("2026-01-30T22:10:00Z");
        Function<Duration, List<String>> labels = length -> Scale.ofTimes(first, first.plus(length)).ticks().stream()
                .map(Scale.Tick::label)
                .toList();
        assertThat(labels.apply(Duration.ofHours(3))).containsExactly("22:00", "23:00", "00:00", "01:00");
        assertThat(labels.apply(Duration.ofDays(3)))
                .containsExactly("2026-01-31", "2026-02-01", "2026-02-02", "2026-02-03");
        assertThat(labels.apply(Duration.ofDays(300))).containsExactly("2026-04", "2026-07", "2026-10");
        for (long lengthS = 0; lengthS < 2e9; lengthS = 2 * lengthS + 1) {
            assertThat(labels.apply(Duration.ofSeconds(lengthS)))
                    .as("%d s", lengthS)
                    .hasSizeBetween(1, 5);
        }
    }

    private static String chart(Result... results) {
        return new ControlChart(ChartSelection.of(
                        "A",
                        List.of(results),
                        time -> true,
                        result -> result.id().equals("old") ? EARLIER_MFC : NOW))
                .page(LocalDate.of(2026, 3, 5))
                .text();
    }
}
