package org.flowverifier.realtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class PacedLoopTest {
    private static final class HandClock implements Clock {
        long nowNs;

        @Override
        public long nanoTime() {
            return nowNs;
        }

        @Override
        public void sleepUntil(long timeNs) {
            nowNs = Math.max(nowNs, timeNs);
        }
    }

    private final HandClock clock = new HandClock();
    private final PacedLoop loop = new PacedLoop(clock, 1000);
    private final List<Throwable> failures = new ArrayList<>();

    @Test
    void skipsWhatAStallMissedAndKeepsItsPhase() {
        List<Long> times = new ArrayList<>();
        loop.run(
                nowNs -> {
                    times.add(nowNs);
                    clock.nowNs += nowNs == 2000 ? 3500 : 100;
                    return times.size() < 5;
                },
                failures::add);
        assertThat(times).containsExactly(1000L, 2000L, 5500L, 6000L, 7000L);
        assertThat(loop.timing().missedTicks()).isEqualTo(2);
        assertThat(loop.timing().latenessMaxUs()).isCloseTo(2.5, withinPercentage(1));
    }

    @Test
    void aLongerSleepIsNeitherLateNorMissed() {
        List<Long> times = new ArrayList<>();

        loop.run(nowNs -> times.add(nowNs) && times.size() < 4, () -> times.size() < 2 ? 3 : 1, failures::add);

        assertThat(times).containsExactly(3000L, 6000L, 7000L, 8000L);
        assertThat(loop.timing().missedTicks()).isZero();
        assertThat(loop.timing().latenessMaxUs()).isZero();
    }

    @Test
    void reportsAFailureAndGoesOn() {
        var failure = new OutOfMemoryError();
        loop.run(
                nowNs -> {
                    if (nowNs == 1000) {
                        throw failure;
                    }
                    return nowNs < 3000;
                },
                failures::add);
        assertThat(failures).containsExactly(failure);
        assertThat(loop.timing().ticks()).isEqualTo(3);
    }
}
