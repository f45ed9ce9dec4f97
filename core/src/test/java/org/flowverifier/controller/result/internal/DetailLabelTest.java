package org.flowverifier.controller.result.internal;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DetailLabelTest {
    @ParameterizedTest
    @CsvSource({
        "fit_start_s, Fit start, s",
        "pressure_Pa, Pressure, Pa",
        "zero_drift_Pa_s, Zero drift, Pa/s",
        "viscosity_Pa_s, Viscosity, Pa s",
        "b_m3_s_Pa2, Coefficient b, m3/(s Pa2)",
        "wavenumber_per_m, Wavenumber, 1/m",
        "drift_percent_per_day, Drift, %/day",
        "linearity_percent_fs, Linearity, % of full scale",
        "tolerance_percent_of_reading, Tolerance, % of reading",
        "max_pressure_Pa, Maximum pressure, Pa",
        "flow_mL_min, Flow, mL/min",
        "rms_difference_over_pressure, RMS difference over pressure, ''",
        "dead-volume, Dead volume, ''",
        "g_s, Mass flow, g/s"
    })
    void readsTheWordsAndTheUnitFromTheKey(String key, String label, String unit) {
        assertThat(DetailLabel.of(key)).isEqualTo(new DetailLabel(label, unit));
    }

    @Test
    void writesHeadingsAndRaisedPowers() {
        assertThat(DetailLabel.of("wall_temperature_K").heading()).isEqualTo("Wall temperature (K)");
        assertThat(DetailLabel.of("mode").heading()).isEqualTo("Mode");
        assertThat(DetailLabel.of("conductance_m3_s").typesetUnit()).isEqualTo("m³/s");
    }
}
