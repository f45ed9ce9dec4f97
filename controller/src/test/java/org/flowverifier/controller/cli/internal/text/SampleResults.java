package org.flowverifier.controller.cli.internal.text;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.flowverifier.controller.Json;
import org.flowverifier.controller.result.Result;

/** Results written by hand, as the journal holds them. Single quotes stand for double ones. */
public final class SampleResults {
    private static final String COMMON = """
            {'schema': 1, 'id': '20260304T101500Z-0123456789ab', 'time': '2026-03-04T10:15:30Z', 'method': 'rate-of-rise',
            'gas': 'N2', 'simulated': true, 'valid': true, 'problems': [], 'warnings': [], 'budget': [], 'details': {},
            'calibrations': [], 'software_version': '1'}""";

    public static final String MEASUREMENT = """
            'mfc': 'N2-1', 'flow': {'mol_s': 7.465583e-5, 'g_s': 0.002091364, 'sccm': 100.40001},
            'relative_expanded_uncertainty': 0.000498, 'coverage_factor': 2.0, 'nominal_sccm': 100.0,
            'tolerance_percent': 1.166461234, 'error_percent': 0.40001, 'verdict': 'pass', 'recording': '/state/r.csv.gz',
            'budget': [{'source': 'volume', 'relative_standard_uncertainty': 2e-4, 'share': 0.645},
              {'source': 'thermal model', 'relative_standard_uncertainty': 1.482e-4, 'share': 0.354},
              {'source': 'fit', 'relative_standard_uncertainty': 4e-6, 'share': 0.0006},
              {'source': 'clock', 'relative_standard_uncertainty': 3e-6, 'share': 0.0004}],
            'details': {'fit_start_s': 8.22936, 'fit_duration_s': 14.2715, 'uncorrected_flow_sccm': 100.47219}""";

    public static final String CALIBRATION = """
            'task': 'mfc', 'mfc': 'N2-1', 'verdict': 'conditional-pass', 'details': {
              'serial': '123456', 'note': '', 'full_scale': 200.0, 'unit': 'sccm', 'mol_s_per_unit': 6.81234e-7,
              'reference_conditions': '25 °C and 101.325 kPa',
              'tolerance_percent_of_reading': 0.8, 'tolerance_percent_of_full_scale': 0.2,
              'gain_error_percent': 0.4061, 'u_gain_error_percent': 0.0302,
              'hysteresis_percent_fs': 0.04987, 'u_hysteresis_percent_fs': 0.005,
              'correction': [-0.01234, 1.0081234, -2.04321e-5], 'runs': ['p1', 'p2', 'p3'], 'points': [
                {'setpoint': 100.0, 'way': 'up', 'flow': 101.08, 'error_percent': 1.08, 'u_error_percent': 0.027,
                  'tolerance_percent': 1.2000000001, 'verdict': 'pass'},
                {'setpoint': 200.0, 'way': 'up', 'flow': 200.8122, 'error_percent': 0.4061, 'u_error_percent': 0.0302,
                  'tolerance_percent': 1.0, 'verdict': 'pass'},
                {'setpoint': 100.0, 'way': 'down', 'flow': 101.18, 'error_percent': 1.18, 'u_error_percent': 0.027,
                  'tolerance_percent': 1.2000000001, 'verdict': 'conditional-pass'}]}""";

    private SampleResults() {}

    /** A valid, simulated result with these fields. A later field replaces an earlier one. */
    public static Result with(String... fields) {
        var all = (ObjectNode) Json.treeOf(COMMON.replace('\'', '"'));
        for (String more : fields) {
            all.setAll((ObjectNode) Json.treeOf("{" + more.replace('\'', '"') + "}"));
        }
        try {
            return Json.read(all.toString(), Result.class);
        } catch (IOException mistyped) {
            throw new UncheckedIOException(mistyped);
        }
    }
}
