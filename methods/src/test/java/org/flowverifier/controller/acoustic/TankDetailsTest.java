package org.flowverifier.controller.acoustic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import java.util.List;
import org.flowverifier.controller.result.internal.DetailsRecords;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.junit.jupiter.api.Test;

/** The keys and their order are those of the released JSON. */
class TankDetailsTest {
    @Test
    void aFitIsFlattenedAndAnAbsentFigureIsLeftOut() {
        var fit = new TankDetails.FlowFit(1, 2, 3, 4, 5, 6, null, List.of());

        assertThat(DetailsRecords.toMap(new TankDetails.Flow(2, true, fit, null, null)))
                .containsExactly(
                        entry("mode", 2),
                        entry("regulated", true),
                        entry("fit_start_s", 1.0),
                        entry("fit_duration_s", 2.0),
                        entry("start_pressure_Pa", 3.0),
                        entry("end_pressure_Pa", 4.0),
                        entry("start_gas_temperature_K", 5.0),
                        entry("end_gas_temperature_K", 6.0),
                        entry("flow_against_time", List.of()));
        assertThat(DetailsRecords.toMap(new TankDetails.Flow(2, false, null, null, null)))
                .containsExactly(entry("mode", 2), entry("regulated", false));
    }

    @Test
    void anEstimateIsFollowedByItsUncertainty() {
        var details = new TankDetails.Wavenumber(
                4, Estimate.of(8.3, 0.1), List.of(1e5), List.of(1e-9), List.of(2e-10), "lines");

        assertThat(DetailsRecords.toMap(details))
                .containsExactly(
                        entry("mode", 4),
                        entry("wavenumber_per_m", 8.3),
                        entry("u_wavenumber_per_m", 0.1),
                        entry("pressures_Pa", List.of(1e5)),
                        entry("shell", List.of(1e-9)),
                        entry("u_shell", List.of(2e-10)),
                        entry("config", "lines"));
    }
}
