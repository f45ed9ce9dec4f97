package org.flowverifier.controller.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.apache.commons.text.StringEscapeUtils;
import org.flowverifier.controller.Json;
import org.flowverifier.controller.result.Result;
import org.flowverifier.metrology.Words;

/** Made-up results with round figures, for the tests of reports. None of them was measured or simulated. */
final class StoredResults {
    /** Ends inside {@code [records]}, so more keys may follow. */
    static final String BOX = """
            [service]
            id = "etch07"
            state_directory = "."
            [[mfc]]
            name = "A"
            serial = "S-1"
            model = "MC-200"
            gas = "N2"
            full_scale = "200 sccm"
            reference_temperature = "25 °C"
            tolerance_of_reading = "0.8 %"
            tolerance_of_full_scale = "0.2 %"
            [records]
            """;

    static final String LABORATORY = BOX + """
            laboratory = "Flow Lab"
            address = "1 Main Street\\nDresden"
            person = "A. Signer"
            customer = "Fab Two"
            location = "Bay 14"
            box_serial = "FV-42"
            [[records.standard]]
            name = "Gauge"
            serial = "G-7"
            certificate = "P-412"
            calibrated_by = "Pressure Lab"
            calibrated = 2025-03-05
            due = 2026-03-04
            """;

    /** One sccm at 0 °C: 101325 Pa times 1e-6 m³ over 60 s, R and 273.15 K. */
    private static final double SCCM_MOL_PER_S = 101_325e-6 / 60 / 8.314462618 / 273.15;

    private StoredResults() {}

    /** A flow with an expanded uncertainty of 0.05 %, against a nominal 100 sccm and a tolerance of 1 %. */
    static Result flow(String id, String time, double sccm, String moreFields) {
        return result(
                id,
                time,
                moreFields
                        + Words.format("""
                "flow": {"mol_s": %s, "g_s": %s, "sccm": %s}, "relative_expanded_uncertainty": 0.0005, "coverage_factor": 2,
                "budget": [{"source": "volume", "relative_standard_uncertainty": 0.0002, "share": 0.64},
                           {"source": "gauge", "relative_standard_uncertainty": 0.00015, "share": 0.36}],
                "nominal_sccm": 100, "tolerance_percent": 1, "error_percent": %s, "verdict": "pass",
                "details": {"wall_temperature_K": 295.65}
                """, sccm * SCCM_MOL_PER_S, sccm * SCCM_MOL_PER_S * 28.0134, sccm, sccm - 100));
    }

    /** A calibration of the MFC A at 20 and 200 sccm. At 20 sccm, the way down has 0.3 % more error than the way up. */
    static Result calibration(String id, String time, double errorPercent, String... runIds) {
        String point = """
                {"setpoint": %s, "way": "%s", "flow": %s, "error_percent": %s, "u_error_percent": 0.02,
                 "tolerance_percent": %s, "verdict": "pass"}""";
        return result(
                id,
                time,
                Words.format(
                        """
                "task": "mfc", "mfc": "A", "verdict": "pass", "budget": [], "details": {
                  "serial": "S-1", "note": "", "full_scale": 200, "unit": "sccm", "mol_s_per_unit": %s,
                  "reference_conditions": "25 °C and 101.325 kPa", "tolerance_percent_of_reading": 0.8,
                  "tolerance_percent_of_full_scale": 0.2, "linearity_percent_fs": 0.1, "u_linearity_percent_fs": 0.0034,
                  "points": [%s, %s, %s], "runs": %s}
                """,
                        SCCM_MOL_PER_S * 273.15 / 298.15,
                        Words.format(point, 20, "up", 20 + 0.2 * errorPercent, errorPercent, 2.8),
                        Words.format(point, 200, "up", 200.8, 0.4, 1),
                        Words.format(point, 20, "down", 20 + 0.2 * (errorPercent + 0.3), errorPercent + 0.3, 2.8),
                        Json.write(List.of(runIds))));
    }

    /** The fields replace those of a valid result from a real rig. */
    static Result result(String id, String time, String fields) {
        var result = (ObjectNode) Json.treeOf(Words.format("""
                {"schema": 1, "id": "%s", "time": "%s", "method": "rate-of-rise", "gas": "N2", "simulated": false, "valid": true,
                 "problems": [], "warnings": [], "budget": [], "details": {}, "calibrations": [], "lost_samples": 0,
                 "software_version": "0.1.0"}
                """, id, time));
        result.setAll((ObjectNode) Json.treeOf("{" + fields + "}"));
        try {
            return Json.read(result.toString(), Result.class);
        } catch (IOException mistake) {
            throw new UncheckedIOException(mistake);
        }
    }

    /** The words that a reader sees, with one space between them. */
    static String visible(String html) {
        return StringEscapeUtils.unescapeHtml4(
                        html.substring(html.indexOf("<body>")).replaceAll("<[^>]*>", " "))
                .replaceAll("[\\s\\u00A0]+", " ");
    }
}
