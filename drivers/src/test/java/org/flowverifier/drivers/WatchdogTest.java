package org.flowverifier.drivers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flowverifier.drivers.Fakes.MS;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A TPS3823 supervisor times out after 0.9 s at the earliest, and then holds its reset for up to 300 ms. */
class WatchdogTest {
    private final List<Long> heartbeatEdgesMs = new ArrayList<>();
    private final List<Long> armPulsesMs = new ArrayList<>();
    private long nowMs;
    private boolean heartbeatHigh;
    private boolean armHigh;
    private boolean readBackHigh = true;
    private final Watchdog watchdog = new Watchdog(
            Fakes.output(high -> {
                if (high != heartbeatHigh) {
                    heartbeatEdgesMs.add(nowMs);
                }
                heartbeatHigh = high;
            }),
            Fakes.output(high -> {
                if (high && !armHigh) {
                    armPulsesMs.add(nowMs);
                }
                armHigh = high;
            }),
            Fakes.input(() -> readBackHigh));

    @Test
    void theHeartbeatHasAnEdgeEvery100Milliseconds() {
        watchdog.start(0);
        feedUntil(450);

        assertThat(heartbeatEdgesMs).containsExactly(0L, 100L, 200L, 300L, 400L);
    }

    @Test
    void theLatchIsArmedOnceAfterTheSupervisorHasReleasedIt() {
        watchdog.start(0);
        feedUntil(3000);

        assertThat(armPulsesMs).hasSize(1);
        assertThat(armPulsesMs.get(0)).isGreaterThan(300);
        assertThat(armHigh).isFalse();
    }

    @Test
    void aHighReadBackIsATripButNotWhileArming() {
        watchdog.start(0);
        feedUntil(450);
        assertThat(watchdog.hasTripped()).isFalse();

        feedUntil(550);
        assertThat(watchdog.hasTripped()).isTrue();
        readBackHigh = false;
        assertThat(watchdog.hasTripped()).isFalse();
    }

    @Test
    void afterAStallOnlyANewStartArmsTheLatchAgain() {
        watchdog.start(0);
        feedUntil(1000);
        nowMs = 5000;
        feedUntil(6000);
        assertThat(armPulsesMs).hasSize(1);

        watchdog.start(nowMs * MS);
        feedUntil(7000);
        assertThat(armPulsesMs).hasSize(2);
    }

    private void feedUntil(long endMs) {
        for (; nowMs < endMs; nowMs++) {
            watchdog.feed(nowMs * MS);
        }
    }
}
