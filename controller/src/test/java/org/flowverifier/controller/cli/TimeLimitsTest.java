package org.flowverifier.controller.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import org.flowverifier.controller.cli.internal.common.TimeLimits;
import org.flowverifier.metrology.InputException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimeLimitsTest {
    private static final Instant NOW = Instant.parse("2026-03-01T10:15:30.250Z");

    @ParameterizedTest
    @CsvSource({
        "2026-01-31, 2026-01-31T00:00:00Z, 2026-01-31T23:59:59Z",
        "today, 2026-03-01T00:00:00Z, 2026-03-01T23:59:59Z",
        "Yesterday, 2026-02-28T00:00:00Z, 2026-02-28T23:59:59Z",
        "7d, 2026-02-22T10:15:30Z, 2026-02-22T10:15:30Z",
        "12 hours ago, 2026-02-28T22:15:30Z, 2026-02-28T22:15:30Z",
        "30min, 2026-03-01T09:45:30Z, 2026-03-01T09:45:30Z",
        "4w, 2026-02-01T10:15:30Z, 2026-02-01T10:15:30Z",
        "9999y, 0000-01-01T00:00:00Z, 0000-01-01T00:00:00Z",
        "2026-01-31 08:00, 2026-01-31T08:00:00Z, 2026-01-31T08:00:00Z",
        "2026-01-31T08:00:05Z, 2026-01-31T08:00:05Z, 2026-01-31T08:00:05Z",
        "2026-01-31T08:00-05:00, 2026-01-31T13:00:00Z, 2026-01-31T13:00:00Z"
    })
    void readsDaysTimesAndAges(String text, Instant since, Instant until) {
        assertThat(TimeLimits.since(text, NOW)).isEqualTo(since);
        assertThat(TimeLimits.until(text, NOW)).isEqualTo(until);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "soon", "2026-02-30", "31.01.2026", "7", "3m", "25:00"})
    void namesTheFormsThatItTakes(String text) {
        assertThatThrownBy(() -> TimeLimits.since(text, NOW))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("is not a date or a time. Write 2026-03-04");
    }
}
