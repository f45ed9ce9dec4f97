package org.flowverifier.realtime;

import java.util.concurrent.TimeUnit;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.SingleWriterRecorder;

/**
 * A histogram of delays, with a resolution of 1 %. One thread records them without blocking or allocating, and any
 * thread may read them.
 */
public final class Delays {
    private static final long LONGEST_NS = TimeUnit.MINUTES.toNanos(1);

    /** The delays that had been recorded up to one moment. */
    public static final class Snapshot {
        private final Histogram counts;

        private Snapshot(Histogram counts) {
            this.counts = counts;
        }

        public Snapshot since(Snapshot earlier) {
            Histogram later = counts.copy();
            later.subtract(earlier.counts);
            return new Snapshot(later);
        }

        public long count() {
            return counts.getTotalCount();
        }

        public double percentileUs(double percent) {
            return counts.getValueAtPercentile(percent) / 1e3;
        }
    }

    private final SingleWriterRecorder recorder = new SingleWriterRecorder(LONGEST_NS, 2);
    private final Histogram all = new Histogram(LONGEST_NS, 2);

    public void record(long delayNs) {
        recorder.recordValue(Math.max(0, Math.min(delayNs, LONGEST_NS)));
    }

    public synchronized Snapshot snapshot() {
        all.add(recorder.getIntervalHistogram());
        return new Snapshot(all.copy());
    }
}
