package org.flowverifier.controller.result.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import org.flowverifier.controller.Json;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

class DetailsRecordsTest {
    private record Row(int index, Estimate leakSccm) {}

    private record Span(double fitStartS) {}

    private record Figures(
            @JsonProperty("pressure_Pa") Estimate pressurePa,
            @JsonUnwrapped Span span,
            @Nullable String note,
            List<Row> rows) {}

    private static final Figures FIGURES =
            new Figures(Estimate.of(100, 0.5), new Span(2), null, List.of(new Row(1, Estimate.of(3, 0.25))));

    @Test
    void keysFollowTheComponentsAndEachEstimateBringsItsUncertainty() {
        assertThat(Json.write(DetailsRecords.toMap(FIGURES))).isEqualTo("""
                {"pressure_Pa":100.0,"u_pressure_Pa":0.5,"fit_start_s":2.0,"rows":[{"index":1,"leak_sccm":3.0,"u_leak_sccm":0.25}]}""");
    }

    @Test
    void aRecordReadsBackOnlyTheKeysThatItNames() {
        assertThat(DetailsRecords.fromMap(DetailsRecords.toMap(FIGURES), Span.class))
                .isEqualTo(new Span(2));
    }
}
