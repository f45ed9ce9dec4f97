package org.flowverifier.controller.wiring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Collectors;
import org.flowverifier.controller.Rigs;
import org.flowverifier.controller.loop.Acquisition;
import org.flowverifier.controller.loop.Fault;
import org.flowverifier.controller.loop.Instrument;
import org.flowverifier.controller.loop.Run;
import org.flowverifier.controller.rateofrise.VesselStation;
import org.junit.jupiter.api.Test;

/** Between runs, the loop of a rate-of-rise box skips cycles. */
class IdleRateTest {
    private static final int COUNTED_CYCLES = 2000;

    /** Counts in simulated time, on the loop's thread. */
    private static final class CycleTimes implements Instrument {
        final Instrument station = new VesselStation(Optional.empty(), true);
        final Queue<Long> intervalsNs = new ConcurrentLinkedQueue<>();
        volatile boolean counting;
        volatile long lastNs;

        @Override
        public boolean maySkipIdleCycles() {
            return station.maySkipIdleCycles();
        }

        @Override
        public void read(long nowNs, long pressureNs, double[] channels) {
            if (counting) {
                intervalsNs.add(nowNs - lastNs);
            }
            lastNs = nowNs;
        }

        /** The distinct intervals between the next cycles, in milliseconds. */
        Set<Long> nextIntervalsMs() {
            // Two cycles may have been planned already.
            long beforeNs = lastNs;
            await().pollInterval(Duration.ofMillis(5)).until(() -> lastNs > beforeNs + 10_000_000);
            intervalsNs.clear();
            counting = true;
            await().pollInterval(Duration.ofMillis(5)).until(() -> intervalsNs.size() > COUNTED_CYCLES);
            counting = false;
            return intervalsNs.stream().map(ns -> ns / 1_000_000).collect(Collectors.toSet());
        }
    }

    private final CycleTimes times = new CycleTimes();

    @Test
    void theLoopHasItsFullRateInARunAndWhileItIsTimedAndLosesNoReadingBetween() {
        try (Acquisition acquisition = started()) {
            assertThat(times.nextIntervalsMs()).containsExactly(3L);
            assertThat(acquisition.atFullRate(times::nextIntervalsMs)).containsExactly(1L);
            assertThat(times.nextIntervalsMs()).containsExactly(3L);

            Run run = Bench.holding(Set.of(), sample -> {}, sample -> {});
            acquisition.submit(run);
            assertThat(times.nextIntervalsMs()).containsExactly(1L);
            run.stop(Fault.interrupted("by the test"));
            assertThat(acquisition.awaitEnd(run).lostSamples()).isZero();

            assertThat(times.nextIntervalsMs()).containsExactly(3L);
            assertThat(acquisition.meters().lostSamples()).isZero();
            assertThat(acquisition.fault()).isEmpty();
        }
    }

    private Acquisition started() {
        var acquisition = new Acquisition(SimulatedHardware.unpaced(Rigs.config(Rigs.BARE_TUBE)), times, 120e3);
        acquisition.start();
        await().pollInterval(Duration.ofMillis(5)).until(acquisition::isReady);
        return acquisition;
    }
}
