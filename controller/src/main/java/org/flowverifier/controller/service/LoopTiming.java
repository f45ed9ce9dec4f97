package org.flowverifier.controller.service;

import com.sun.management.GarbageCollectionNotificationInfo;
import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.management.ListenerNotFoundException;
import javax.management.NotificationEmitter;
import javax.management.NotificationListener;
import javax.management.openmbean.CompositeData;
import org.flowverifier.controller.Json;
import org.flowverifier.controller.TextFiles;
import org.flowverifier.controller.loop.Acquisition;
import org.flowverifier.controller.result.Request;
import org.flowverifier.metrology.units.Dimension;
import org.flowverifier.metrology.units.Quantity;
import org.flowverifier.realtime.Clock;
import org.flowverifier.realtime.Delays;

/**
 * The timing of the running service's control loop over an interval, whatever the box is doing.
 *
 * @param decisionP999Us the 99.9th percentile of the time from reading a sample to deciding its outputs
 * @param loopBytesPerSample the memory that the loop's thread allocates, including Pi4J's or the emulators'
 * @param longestPauseMs the longest garbage collection pause, which the JVM reports in whole milliseconds
 */
public record LoopTiming(
        int schema,
        boolean simulated,
        boolean realTime,
        double durationS,
        long cycles,
        long missedCycles,
        long samples,
        long lostSamples,
        double latenessP99Us,
        double latenessMaxUs,
        double decisionMedianUs,
        double decisionP99Us,
        double decisionP999Us,
        double loopBytesPerSample,
        long longestPauseMs,
        double residentMb,
        double processorPercent) {

    private record Mark(long timeNs, Acquisition.Meters loop, long loopBytes, Duration processor) {
        static Mark of(Acquisition acquisition) {
            Acquisition.Meters loop = acquisition.meters();
            return new Mark(
                    System.nanoTime(),
                    loop,
                    ((ThreadMXBean) ManagementFactory.getThreadMXBean()).getThreadAllocatedBytes(loop.threadId()),
                    ProcessHandle.current().info().totalCpuDuration().orElse(Duration.ZERO));
        }
    }

    /**
     * Measures for as long as the option "duration" says. It does not take the job lock, so a run may go on meanwhile.
     * An idle loop is timed at the rate that it has in a run.
     */
    static LoopTiming measure(Request.Text text, Acquisition acquisition, Watcher watcher) {
        double wantedS = Request.option(
                        "--duration",
                        text.option("duration").orElse("30 s"),
                        time -> Quantity.parse(time, Dimension.TIME).within("1 s", "15 min"))
                .orElseThrow();
        return acquisition.atFullRate(() -> measure(wantedS, acquisition, watcher));
    }

    private static LoopTiming measure(double wantedS, Acquisition acquisition, Watcher watcher) {
        var longestMs = new AtomicLong();
        Mark first = Mark.of(acquisition);
        Mark last = whileWatchingPauses(longestMs, () -> {
            while (System.nanoTime() - first.timeNs < wantedS * 1e9
                    && watcher.stopRequest().isEmpty()) {
                Clock.system().sleepUntil(System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(250));
            }
            return Mark.of(acquisition);
        });
        Delays.Snapshot lateness = last.loop.lateness().since(first.loop.lateness());
        Delays.Snapshot decisions = last.loop.decisions().since(first.loop.decisions());
        double durationNs = (double) (last.timeNs - first.timeNs);
        return new LoopTiming(
                Json.SCHEMA,
                acquisition.hardware().isSimulated(),
                acquisition.hardware().loopPriority().isRealTime(),
                durationNs / 1e9,
                lateness.count(),
                last.loop.missedCycles() - first.loop.missedCycles(),
                decisions.count(),
                last.loop.lostSamples() - first.loop.lostSamples(),
                lateness.percentileUs(99),
                lateness.percentileUs(100),
                decisions.percentileUs(50),
                decisions.percentileUs(99),
                decisions.percentileUs(99.9),
                (double) (last.loopBytes - first.loopBytes) / Math.max(1, decisions.count()),
                longestMs.get(),
                residentMbNow(),
                100 * (double) last.processor.minus(first.processor).toNanos() / durationNs);
    }

    private static <T> T whileWatchingPauses(AtomicLong longestMs, Supplier<T> span) {
        NotificationListener listener = (news, unused) -> longestMs.accumulateAndGet(
                GarbageCollectionNotificationInfo.from((CompositeData) news.getUserData())
                        .getGcInfo()
                        .getDuration(),
                Math::max);
        // A concurrent collector also reports its whole cycles, which are not pauses.
        List<NotificationEmitter> collectors = ManagementFactory.getGarbageCollectorMXBeans().stream()
                .filter(collector -> !collector.getName().endsWith("Cycles"))
                .map(NotificationEmitter.class::cast)
                .toList();
        collectors.forEach(collector -> collector.addNotificationListener(listener, null, null));
        try {
            return span.get();
        } finally {
            for (NotificationEmitter collector : collectors) {
                try {
                    collector.removeNotificationListener(listener);
                } catch (ListenerNotFoundException gone) {
                    // The listener is already removed.
                }
            }
        }
    }

    private static double residentMbNow() {
        Matcher resident =
                Pattern.compile("VmRSS:\\s*(\\d+) kB").matcher(TextFiles.read(Path.of("/proc/self/status"), 1 << 16));
        return resident.find() ? Long.parseLong(resident.group(1)) * 1024 / 1e6 : 0;
    }
}
