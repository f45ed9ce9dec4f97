package org.flowverifier.controller.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.flowverifier.controller.cli.StoredResults.BOX;
import static org.flowverifier.controller.cli.StoredResults.LABORATORY;
import static org.flowverifier.controller.cli.StoredResults.calibration;
import static org.flowverifier.controller.cli.StoredResults.flow;
import static org.flowverifier.controller.cli.StoredResults.result;
import static org.flowverifier.controller.cli.StoredResults.visible;

import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.flowverifier.controller.DccSchema;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.config.RecordsConfig;
import org.flowverifier.controller.mfc.internal.DueDateCheck;
import org.flowverifier.controller.report.internal.CertificateData;
import org.flowverifier.controller.report.internal.Dcc;
import org.flowverifier.controller.report.internal.PrintedCertificate;
import org.flowverifier.controller.result.Finding;
import org.flowverifier.controller.result.Result;
import org.flowverifier.metrology.InputException;
import org.junit.jupiter.api.Test;

class CertificateTest {
    private static final String TIME = "2026-03-04T10:15:00Z";
    private static final String OF_A = "\"mfc\": \"A\",";

    private static final Result LEAK_CHECK = result("leak", TIME, """
            "task": "leak-check", "details": {"leak_mol_s": 1.2e-10, "u_leak_mol_s": 2.3e-11, "leak_sccm": 1.6e-4, "leak_found": true,
              "wall_temperature_K": 295.65, "steps": [{"from_percent": 10, "dead_time_s": 0.25, "u_dead_time_s": 0.01}]},
            "calibrations": [{"name": "zero", "value": -0.03, "standard_uncertainty": 0.029, "unit": "Pa",
              "result_id": "z", "time": "2026-01-02T00:00:00Z"}]
            """);

    @Test
    void aMeasurementStatesItsVerdictIdentitiesAndTraceability() {
        // 100.4 sccm at 0 °C is 100.4 x 298.15 / 273.15 = 109.589 sccm at 25 °C, and 0.05 % of that is 0.055.
        assertThat(visible(html(flow("one", TIME, 100.4, OF_A), LABORATORY)))
                .containsSubsequence(
                        "Certificate of measurement Flow Lab 1 Main Street, Dresden Certificate number one Issued on 2026-03-05",
                        "Verdict PASS Flow: (109.589 ± 0.055) sccm at 25 °C and 101.325 kPa",
                        "The error is (+0.400 ± 0.050) % of the nominal 109.152 sccm. The tolerance is ±1 %.",
                        "Mass flow controller A Model MC-200 Serial number S-1 Full scale 200 sccm Gas N2 Customer Fab Two",
                        "Measured 2026-03-04 10:15 UTC Location Bay 14 Method Rate of rise Verifier etch07, serial number FV-42",
                        "Rig temperature 22.50 °C Ambient Not recorded",
                        "A. Signer Authorized by Signature Date",
                        "Standard flow at 0 °C and 101.325 kPa 100.000 100.400 0.050 sccm",
                        "Molar flow 7.4358 7.4656 0.0037 × 10⁻⁵ mol/s",
                        "Mass flow 2.0830 2.0914 0.0010 mg/s",
                        "does not measure the room's temperature, pressure or humidity",
                        "Gauge Serial number G-7 P-412 Pressure Lab 2025-03-05 2026-03-04 In date",
                        "no claim of accreditation",
                        "ILAC-G8",
                        "volume 0.0200 64.0 gauge 0.0150 36.0 all terms combined 0.0250 100.0",
                        "End of the certificate")
                .doesNotContain("SIMULATED", "INVALID", "Remarks", "Not all of them");
    }

    @Test
    void aStandardIsJudgedOnTheDayOfTheMeasurement() {
        assertThat(visible(html(flow("late", "2026-03-05T00:00:00Z", 100.4, ""), LABORATORY)))
                .contains("Standards 1 OVERDUE", "Not all of them had a certificate on record that was in date");
        assertThat(visible(html(flow("early", "2025-03-04T23:59:59Z", 100.4, ""), LABORATORY)))
                .contains("Standards 1 CALIBRATED LATER", "Not all of them");

        RecordsConfig records = Config.provenance(LABORATORY).records();
        Function<String, List<String>> warnings = time -> new DueDateCheck(records, Instant.parse(time))
                .apply(Finding.none("any"))
                .warnings();
        assertThat(warnings.apply("2026-03-04T23:59:59Z")).isEmpty();
        assertThat(warnings.apply("2026-03-05T00:00:00Z"))
                .containsExactly("The calibration of Gauge (serial number G-7) was due on 2026-03-04.");
        assertThatThrownBy(() -> Config.provenance(LABORATORY.replace("2026-03-04", "2024-03-04")))
                .hasMessageContaining("records.standard.due")
                .hasMessageContaining("before the date of the calibration");
    }

    @Test
    void whatWasNotRecordedIsSaidPlainly() {
        assertThat(visible(html(flow("bare", TIME, 100.4, OF_A), BOX)))
                .contains(
                        "Laboratory not recorded",
                        "Standards Not recorded",
                        "the laboratory, the laboratory's address, the customer, the location, the verifier's serial number, the standards used.",
                        "gives no evidence of metrological traceability")
                .doesNotContain("to the SI");
    }

    @Test
    void aCalibrationHasDigitsThatMatchItsUncertaintyAndAWholeChart() {
        String html = html(calibration("cal", TIME, 0.67), LABORATORY);
        assertThat(visible(html))
                .containsSubsequence(
                        "Verdict PASS All 3 points are within the tolerance",
                        "The worst point is at 200 sccm, with an error of (+0.400 ± 0.040) % against a tolerance of ±1.00 %.",
                        "20 Up 20.1340 0.0080 +0.670 0.040 ±2.80 Pass 200 Up 200.800 0.080 +0.400 0.040 ±1.00 Pass",
                        "Setpoint (sccm)",
                        "Error (% of the setpoint)",
                        "Non-linearity (+0.1000 ± 0.0068) % of full scale");

        // In the first panel, the limits mirror each other about the zero line, and the bar at 200 sccm spans 0.08 of
        // the 1.0 %
        // to the limit there.
        double zeroPx = numbers(html, "<path d='([^']*)' class='zero'", 0)[1];
        double[] upper = numbers(html, "class='tolerance'[^>]*points='([^']*)'", 0);
        double[] lower = numbers(html, "class='tolerance'[^>]*points='([^']*)'", 1);
        double[] bar = numbers(html, "class='bar' d='([^']*)'", 1);
        assertThat(zeroPx - upper[1]).isPositive().isCloseTo(lower[1] - zeroPx, within(0.2));
        double pxPerPercent = (zeroPx - upper[1]) / (0.8 + 0.2 * 200 / 19);
        assertThat((zeroPx - bar[1]) / pxPerPercent).isCloseTo(0.44, within(0.005));
        assertThat((zeroPx - bar[4]) / pxPerPercent).isCloseTo(0.36, within(0.005));
    }

    @Test
    void aToolsFiguresHaveLabelsUnitsAndExpandedUncertainties() {
        assertThat(visible(html(LEAK_CHECK, LABORATORY)))
                .containsSubsequence(
                        "Leak check Leak: (1.20 ± 0.46) × 10⁻¹⁰ mol/s",
                        "Item Flow verifier etch07",
                        "Leak found Yes",
                        "Dead time (s) 10 0.250 ± 0.020",
                        "Zero (−0.030 ± 0.058) Pa 2026-01-02 z")
                .doesNotContain("Verdict", "ILAC", "Gas N2", "_");
    }

    @Test
    void anInvalidResultCannotBeSignedAndShowsNoFlow() {
        Result invalid =
                flow("bad", TIME, 100.4, "\"valid\": false, \"simulated\": true, \"problems\": [\"It leaks.\"],");
        String html = html(invalid, LABORATORY);
        assertThat(visible(html))
                .contains("Invalid measurement", "No verdict INVALID", "It leaks.", "No gas was measured")
                .doesNotContain("Signature", "100.4", "PASS", "Certificate number", "Certificate of");
        assertThat(html).contains("@top-center { content: \"SIMULATED and INVALID\"", "class='watermark'");
        assertThatThrownBy(() -> new Dcc(data(invalid, LABORATORY)).xml()).isInstanceOf(InputException.class);
    }

    @Test
    void usersTextStaysTextAndTheDigitalCertificateHasTheSameFacts() throws Exception {
        String markup = "</style></svg><b>&\\\"'\\\\ \\u0007 \\U0001F600";
        String config = LABORATORY
                .replaceAll(
                        "(?m)^(laboratory|address|person|customer|location|box_serial|model|certificate|calibrated_by) = \"",
                        "$0" + Matcher.quoteReplacement(markup))
                .replace("name = \"Gauge", "name = \"" + markup);
        Result marked = flow("</style>\\\"}", TIME, 100.4, OF_A);
        String html = html(marked, config);
        assertThat(html.split("</style>", -1)).hasSize(2);
        assertThat(html)
                .contains("content: \"Certificate \\3c \\2f style\\3e \\22 \\7d \"")
                .doesNotContain("</svg><b>", "\u0007");
        assertThat(visible(html)).contains("</style></svg><b>&\"'\\ \uD83D\uDE00Fab Two");

        String xml = new Dcc(data(flow("one", TIME, 100.4, OF_A), LABORATORY)).xml();
        assertThat(xml.replaceAll("<[^>]*>", " ").replaceAll("\\s+", " "))
                .containsSubsequence(
                        "one 2026-03-04 2026-03-04 other 2026-03-05",
                        "A MC-200 manufacturer S-1",
                        "Flow Lab ZZ 1 Main Street, Dresden",
                        "Bay 14",
                        "owner etch07 Name manufacturer FV-42",
                        "Gauge Calibrated by: Pressure Lab Calibrated: 2025-03-05 Due: 2026-03-04 Status: in date",
                        "G-7 Serial number other P-412 Calibration certificate",
                        "Lowest 295.65 \\kelvin",
                        "pass Lower tolerance limit -1.0 \\percent");
        String tool = new Dcc(data(LEAK_CHECK, BOX)).xml();
        assertThat(tool).contains("<si:valueExpandedMU>4.6E-11<");
        DccSchema.assertValid(List.of(
                xml,
                tool,
                new Dcc(data(marked, config)).xml(),
                new Dcc(data(calibration("cal", TIME, 0.67), BOX)).xml()));
    }

    private static CertificateData data(Result result, String config) {
        return new CertificateData(
                result, Config.provenance(config), List.of(result), Optional.empty(), LocalDate.of(2026, 3, 5));
    }

    private static String html(Result result, String config) {
        return PrintedCertificate.of(data(result, config), Optional.empty()).text();
    }

    /** The numbers in the first group of the pattern, at one of its matches. */
    private static double[] numbers(String html, String pattern, int match) {
        String found = Pattern.compile(pattern)
                .matcher(html)
                .results()
                .toList()
                .get(match)
                .group(1);
        return Pattern.compile("-?[\\d.]+")
                .matcher(found)
                .results()
                .mapToDouble(number -> Double.parseDouble(number.group()))
                .toArray();
    }
}
