package org.flowverifier.realtime;

import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import java.util.function.LongPredicate;

/** Calls a body once per period. After a stall it skips the missed periods, and counts them. */
public final class PacedLoop {
    /** Lateness is measured from the planned time, so that a stall shows in full. */
    public record Timing(long ticks, long missedTicks, double latenessP99Us, double latenessMaxUs) {}

    private final Clock clock;
    private final long periodNs;
    private final Delays lateness = new Delays();
    private final AtomicLong missedTicks = new AtomicLong();

    public PacedLoop(Clock clock, long periodNs) {
        this.clock = clock;
        this.periodNs = periodNs;
    }

    /**
     * Runs on the calling thread until the body, which is passed the current time, returns false. An exception is
     * reported to {@code onFailure} and does not end the loop.
     */
    public void run(LongPredicate body, Consumer<Throwable> onFailure) {
        run(body, () -> 1, onFailure);
    }

    /** Like the other form. Before each sleep it asks the supplier how many periods to sleep for. */
    public void run(LongPredicate body, IntSupplier periods, Consumer<Throwable> onFailure) {
        long plannedNs = clock.nanoTime();
        boolean going = true;
        while (going) {
            long sleepNs = periods.getAsInt() * periodNs;
            plannedNs += sleepNs;
            try {
                clock.sleepUntil(plannedNs);
                long nowNs = clock.nanoTime();
                long lateNs = Math.max(0, nowNs - plannedNs);
                lateness.record(lateNs);
                if (lateNs >= sleepNs) {
                    missedTicks.addAndGet(lateNs / sleepNs);
                    plannedNs += lateNs - lateNs % sleepNs;
                }
                going = body.test(nowNs);
            } catch (RuntimeException | Error failure) {
                onFailure.accept(failure);
            }
        }
    }

    /** The timing statistics since the start. Any thread may call this, and it never blocks the loop. */
    public Timing timing() {
        Delays.Snapshot all = lateness();
        return new Timing(all.count(), missedTicks.get(), all.percentileUs(99), all.percentileUs(100));
    }

    public Delays.Snapshot lateness() {
        return lateness.snapshot();
    }
}
