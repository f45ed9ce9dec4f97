package org.flowverifier.drivers.inficon.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.flowverifier.drivers.inficon.internal.ScriptedCdg.MS;
import static org.flowverifier.drivers.inficon.internal.ScriptedCdg.frame;

import java.util.PrimitiveIterator;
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

        assertThat(cdg.countsTaken()).contains(93L, 99L);
        assertThat(cdg.taken)
                .allSatisfy(
                        reading -> assertThat(reading.timeNs()).isEqualTo(Math.round(32 * reading.torr()) * 20 * MS));
    }

    @ParameterizedTest
    @ValueSource(ints = {14, 30, 95})
    void aReadingThatWaitedOutAPauseOfTheLoopIsDroppedAndCounted(int pauseMs) {
        IntStream.rangeClosed(0, 50).forEach(i -> deliver(i, 20L * i));
        cdg.runUntil(1001 * MS);
        for (int i = 51; i <= 50 + pauseMs / 20; i++) {
            cdg.listener.received(frame(i), 9, 20 * i * MS);
        }
        cdg.nowNs += pauseMs * MS;
        IntStream.rangeClosed(51 + pauseMs / 20, 60).forEach(i -> deliver(i, 20L * i));
        cdg.runUntil(1220 * MS);

        assertThat(cdg.countsTaken()).doesNotContain(50L).endsWith(60L);
        assertThat(cdg.gauge.missedCount()).isEqualTo(61 - cdg.taken.size());
        assertThat(cdg.taken).allMatch(reading -> reading.polledNs() - reading.timeNs() <= 13 * MS);
    }

    @Test
    void aFrameThatArrivesAfterItsTurnIsDroppedAndCounted() {
        IntStream.rangeClosed(0, 500).forEach(i -> deliver(i, 20L * i + (i == 490 ? 14 : 0)));

        assertThat(cdg.countsTaken()).doesNotContain(490L);
        assertThat(cdg.gauge.missedCount()).isEqualTo(1);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 5, 8, 9})
    void theLineIsKeptAcrossLostBytes(int lost) {
        for (int i = 0; i < 1100; i++) {
            cdg.runUntil(throughAdapterMs(i) * MS);
            cdg.listener.received(frame(i), i == 1000 ? 9 - lost : 9, cdg.nowNs);
        }

        assertLastTimesAreOnTheLine();
    }

    @Test
    void theLineIsKeptAcrossTwoLateArrivals() {
        for (int i = 0; i < 1100; i++) {
            deliver(i, i == 1000 || i == 1001 ? Math.round(i * 20.03) + 24 : throughAdapterMs(i));
        }

        assertLastTimesAreOnTheLine();
    }

    @ParameterizedTest
    @ValueSource(doubles = {19, 19.9, 20.1, 20.2, 21, 25})
    void aChangeOfRateIsAFailureThatAStartClears(double periodMs) {
        IntStream.rangeClosed(0, 1000).forEach(i -> deliver(i, 20L * i));
        PrimitiveIterator.OfInt numbers = IntStream.iterate(1, i -> i + 1).iterator();
        Runnable fourSeconds = () -> IntStream.generate(numbers::nextInt)
                .limit(200)
                .forEach(i -> deliver(i, 16 * (long) Math.ceil((20_000 + i * periodMs) / 16) - 8));

        assertThatThrownBy(fourSeconds::run).hasMessageContaining("no longer arrive at a steady rate");

        cdg.taken.clear();
        cdg.gauge.start(cdg.nowNs);
        fourSeconds.run();
        assertThat(cdg.taken).hasSizeGreaterThan(150);
    }

    private static long throughAdapterMs(int number) {
        return 16 * (long) Math.ceil(number * 20.03 / 16);
    }

    private void assertLastTimesAreOnTheLine() {
        assertThat(cdg.taken.stream().filter(reading -> 32 * reading.torr() > 999))
                .hasSizeGreaterThan(90)
                .allSatisfy(reading ->
                        assertThat(reading.timeNs() / 1e6).isCloseTo(32 * reading.torr() * 20.03 + 8, within(0.5)));
    }

    private void deliver(int counts, long atMs) {
        cdg.runUntil(atMs * MS);
        cdg.listener.received(frame(counts), 9, atMs * MS);
    }
}
