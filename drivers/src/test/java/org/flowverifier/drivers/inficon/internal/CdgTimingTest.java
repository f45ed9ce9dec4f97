package org.flowverifier.drivers.inficon.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.flowverifier.drivers.inficon.internal.ScriptedCdg.MS;
import static org.flowverifier.drivers.inficon.internal.ScriptedCdg.frame;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The readings' times, against the times at which the frames were truly sent. */
class CdgTimingTest {
    private final ScriptedCdg cdg = new ScriptedCdg();

    /** An adapter that delivers every 16 ms delays a frame by 0 to 16 ms, and so by 8 ms on average. */
    @ParameterizedTest
    @ValueSource(doubles = {19.9, 20.03, 25.1, 49})
    void anAdaptersJitterIsRemovedAtAnyFrameRate(double periodMs) {
        for (int i = 0; i < 1000; i++) {
            deliver(i, 16 * (long) Math.ceil(i * periodMs / 16));
        }

        assertThat(cdg.gauge.missedCount()).isZero();
        for (int i = 500; i < 999; i++) {
            ScriptedCdg.Taken reading = cdg.taken.get(i);
            assertThat(reading.timeNs() / 1e6).isCloseTo(i * periodMs + 8, within(1.0));
            // The loop moves valves when it gets a reading, so that delay must not jitter either.
            assertThat(reading.polledNs() - reading.timeNs()).isBetween(12 * MS, 13 * MS);
        }
    }

    @Test
    void aFrameThatIsReadLateIsDroppedAndLeavesNoTrace() {
        for (int i = 0; i <= 100; i++) {
            deliver(i, 20L * i + (i == 90 ? 18 : 0));
        }
        cdg.runUntil(2020 * MS);

        assertThat(cdg.countsTaken()).hasSize(100).doesNotContain(90L);
        assertThat(cdg.gauge.timeNs()).isEqualTo(2000 * MS);
    }

    /** A line that bridged the gap would be late by a whole period, and catch up during the fill. */
    @Test
    void aFrameThatLeavesNoByteBehindDoesNotShiftLaterTimes() {
        IntStream.rangeClosed(0, 100).filter(i -> i != 90).forEach(i -> deliver(i, 20L * i));

        assertThat(cdg.countsTaken()).contains(92L, 99L);
        assertThat(cdg.taken)
                .allSatisfy(
                        reading -> assertThat(reading.timeNs()).isEqualTo(Math.round(32 * reading.torr()) * 20 * MS));
    }

    private void deliver(int counts, long atMs) {
        cdg.runUntil(atMs * MS);
        cdg.listener.received(frame(counts), 9, atMs * MS);
    }
}
