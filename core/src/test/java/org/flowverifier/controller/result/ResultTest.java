package org.flowverifier.controller.result;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.flowverifier.controller.Json;
import org.flowverifier.controller.loop.Fault;
import org.junit.jupiter.api.Test;

class ResultTest {
    /** Every field of result schema 1, in its released order. */
    private static final String WHOLE = """
            {"schema":1,"id":"a","time":"2026-03-04T10:15:00Z","method":"piston","task":"t","gas":"Ar","mfc":"m","simulated":true,
            "valid":true,"problems":["p"],"warnings":["w"],"flow":{"mol_s":1.0,"g_s":2.0,"sccm":3.0},
            "relative_expanded_uncertainty":0.001,"coverage_factor":2.0,
            "budget":[{"source":"volume","relative_standard_uncertainty":5.0E-4,"share":1.0}],
            "monte_carlo":{"trials":10000,"mean_mol_s":1.0,"relative_standard_uncertainty":5.0E-4,"low_mol_s":0.9,"high_mol_s":1.1,"confirms_budget":true},
            "nominal_sccm":4.0,"tolerance_percent":5.0,"error_percent":6.0,"verdict":"fail","fault":{"code":"c","message":"x"},
            "details":{"fills":1},"calibrations":[],"calibrated":[],"lost_samples":7,"recording":"r","software_version":"v","sequence":8}
            """.replace("\n", "");

    @Test
    void theGroupsAreFlatInJsonAndKeepTheirOrder() throws IOException {
        assertThat(Json.write(Json.read(WHOLE, Result.class))).isEqualTo(WHOLE);
    }

    @Test
    void fieldsOfALaterReleaseAreIgnored() throws IOException {
        assertThat(Json.read("{\"later\":{\"id\":[1]}," + WHOLE.substring(1), Result.class))
                .isEqualTo(Json.read(WHOLE, Result.class));
    }

    @Test
    @SuppressWarnings("deprecation")
    void theReleasedConstructorPutsEachFieldInItsPlace() throws IOException {
        var made = new Result(
                1,
                "a",
                "2026-03-04T10:15:00Z",
                "piston",
                "t",
                "Ar",
                "m",
                true,
                true,
                List.of("p"),
                List.of("w"),
                new Result.Flow(1, 2, 3),
                0.001,
                2.0,
                List.of(new Result.Term("volume", 5e-4, 1)),
                new Result.Drawn(10_000, 1, 5e-4, 0.9, 1.1, true),
                4.0,
                5.0,
                6.0,
                "fail",
                new Fault("c", "x"),
                Map.of("fills", 1),
                List.of(),
                List.of(),
                7,
                "r",
                "v");

        assertThat(Json.write(made.withSequence(8L))).isEqualTo(WHOLE);
    }
}
