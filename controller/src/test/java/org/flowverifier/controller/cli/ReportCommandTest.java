package org.flowverifier.controller.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flowverifier.controller.cli.StoredResults.BOX;
import static org.flowverifier.controller.cli.StoredResults.LABORATORY;
import static org.flowverifier.controller.cli.StoredResults.calibration;
import static org.flowverifier.controller.cli.StoredResults.result;
import static org.flowverifier.controller.cli.StoredResults.visible;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.flowverifier.controller.Rigs;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.journal.Journal;
import org.flowverifier.controller.methods.internal.MeasurementMethod;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportCommandTest {
    private static final String FIRST = "20260304T101500Z-aaaaaa111111";
    private static final String SECOND = "20260304T101600Z-bbbbbb222222";
    private static final String ZERO = "20260305T080000Z-cccccc333333";

    @TempDir
    Path folder;

    @Test
    void findsAResultByAnyUniquePartAndUsesTheConfigOfItsTime() throws IOException {
        try (var journal = new Journal(folder)) {
            journal.add(calibration(FIRST, "2026-03-04T10:15:00Z", 0.5), LABORATORY);
            journal.add(calibration(SECOND, "2026-03-04T10:16:00Z", 0.6), BOX);
            journal.add(result(ZERO, "2026-03-05T08:00:00Z", "\"task\": \"zero\""), "not a config");
        }
        Files.writeString(
                folder.resolve("box.toml"),
                LABORATORY.replace("Flow Lab", "Today's Lab").replace("P-412", "P-999"));

        assertThat(report(0, "20260304t1015", "--ambient", "21.5 °C").get("warnings"))
                .isEmpty();
        assertThat(page())
                .contains(FIRST, "Flow Lab", "P-412", "21.5 °C (entered at issue)")
                .doesNotContain("Today's", "P-999");

        assertThat(report(0, "last", "--mfc", "A").at("/warnings/0").asText()).contains("the standards used");
        assertThat(page()).contains(SECOND, "Laboratory not recorded").doesNotContain("Today's", "P-999");

        assertThat(report(0, "last").get("id").asText()).isEqualTo(ZERO);
        assertThat(report(0, "bbbbbb").get("id").asText()).isEqualTo(SECOND);
        assertThat(report(2, "20260304").get("error").asText()).isEqualTo("""
                2 results have an id that begins with "20260304". Type more of it. They are:
                  20260304T101500Z-aaaaaa111111  calibration of A: pass
                  20260304T101600Z-bbbbbb222222  calibration of A: pass""");
        assertThat(report(2, "%").get("error").asText()).contains("no result whose id begins with \"%\"");

        report(0, "--mfc", "A", "--since", "2026-03-04T10:16");
        assertThat(page()).contains("Control chart of A", "1 calibration and", "20 Up 1 +0.600");
        assertThat(report(2, "--mfc", "a").get("error").asText()).contains("Did you mean A?");
    }

    @Test
    void aSpanOfARecordingIsAnalyzedInTheVolumeThatWasFilled() {
        Config config = Rigs.config(Rigs.PARTITIONED);
        MeasurementMethod method = MeasurementMethod.of(config);
        assertThat(method.optionsOfSpan(config, Map.of("volume_m3", 380e-6))).isEqualTo(Map.of("partition", "shut"));
        assertThat(method.optionsOfSpan(config, Map.of("volume_m3", 2990e-6))).isEqualTo(Map.of("partition", "open"));
    }

    private JsonNode report(int exitCode, String... words) throws IOException {
        return Commands.run(
                exitCode,
                Stream.concat(
                                Stream.of(
                                        "report",
                                        "--config",
                                        folder.resolve("box.toml"),
                                        "--output",
                                        folder.resolve("page.html")),
                                Stream.of(words))
                        .toArray());
    }

    private String page() throws IOException {
        return visible(Files.readString(folder.resolve("page.html")));
    }
}
