package org.flowverifier.benchmarks.speed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flowverifier.benchmarks.speed.Workbench.Child;
import org.flowverifier.benchmarks.speed.Workbench.Site;
import org.flowverifier.controller.result.Request;
import org.flowverifier.controller.result.Result;
import org.flowverifier.controller.service.LoopTiming;
import org.flowverifier.controller.service.Watcher;
import org.flowverifier.metrology.Words;

/** The real loop at 1 kHz under the shipped JVM flags, beside cyclictest, while it measures, publishes and is polled. */
final class ServiceSpeed {
    private static final int PRIORITY = 50;
    private static final int HISTOGRAM_US = 200_000;
    private static final long POLL_MS = 1000;
    private static final Request.Text RUN =
            Request.Text.of("rate-of-rise", Request.MEASURE, "gas", "N2", "nominal", "20 sccm", "duration", "45 s");

    /** How long each phase lasts. */
    record Durations(int warmUpS, int busyS, int idleS, int baselineS) {
        static final Durations FULL = new Durations(90, 600, 60, 300);
        static final Durations SHORT = new Durations(55, 190, 45, 70);
        static final Durations QUICK = new Durations(10, 20, 10, 10);
    }

    /** One of {@link BenchService}'s lines. */
    private record Meter(long timeNs, long loopBytes, long emulatorsNs) {
        static Meter latest(Child service) throws IOException {
            String[] words = Files.readAllLines(service.output()).stream()
                    .filter(line -> line.startsWith(BenchService.LINE + " "))
                    .reduce((earlier, later) -> later)
                    .orElseThrow()
                    .split(" ", -1);
            return new Meter(Long.parseLong(words[1]), Long.parseLong(words[2]), Long.parseLong(words[3]));
        }
    }

    private ServiceSpeed() {}

    static List<Figure> measure(Workbench bench, Durations durations) throws IOException, InterruptedException {
        int seconds = durations.busyS;
        Path pauses = bench.scratch().resolve("pauses.log");
        // As under the packaged unit, the JVM's other threads keep off the loop's core.
        int core = Runtime.getRuntime().availableProcessors() - 1;
        try (Site site = bench.site(
                        "loop", "loop_priority = " + PRIORITY + "\nloop_core = " + core + "\n" + Workbench.TUBE);
                Child service = bench.startAsService(
                        List.of("taskset", "--cpu-list", "0-" + Math.max(0, core - 1)),
                        List.of("-Xlog:async", "-Xlog:gc:file=" + pauses),
                        BenchService.class,
                        site.config())) {

            site.awaitReady(service);
            // The meter prints once a second.
            Thread.sleep(2 * POLL_MS);
            Meter ready = Meter.latest(service);
            var going = new AtomicBoolean(true);
            var results = new CopyOnWriteArrayList<Result>();
            CompletableFuture<?> runs =
                    keep(going, () -> results.add(site.client().measure(RUN, Watcher.NOBODY)));
            CompletableFuture<?> polls = keep(going, () -> {
                bench.start(bench.launcher(), "status", "--config", site.config())
                        .awaitOutput();
                Thread.sleep(POLL_MS);
                return true;
            });
            // To warm up.
            boolean realTime = timing(site, durations.warmUpS).realTime();
            long warmPauses = Files.readAllLines(pauses).size();

            Child cyclictest = cyclictest(bench, realTime, "--duration=" + seconds, "--histogram=" + HISTOGRAM_US);
            LoopTiming busy = timing(site, seconds);

            long[] delays = delaysByUs(cyclictest.awaitOutput());
            double baselineUs = percentileUs(delays, 0.99);
            DoubleSummaryStatistics pausesMs = Files.readAllLines(pauses).stream()
                    .skip(warmPauses)
                    .filter(line -> line.contains(" Pause "))
                    .mapToDouble(line -> Double.parseDouble(line.replaceFirst(".* ([\\d.]+)ms$", "$1")))
                    .summaryStatistics();
            // It has the same load and core. It comes after the loop's timing, since each delays the other's wake-up.
            DecisionBaseline inC = DecisionBaseline.measure(
                    bench, core, realTime ? PRIORITY : 0, durations.baselineS, busy.decisionMedianUs());
            going.set(false);
            CompletableFuture.allOf(runs, polls).join();
            if (!results.stream().allMatch(Result::valid)) {
                throw new IOException("A run failed: "
                        + results.stream()
                                .flatMap(result -> result.problems().stream())
                                .toList());
            }
            Figure idleLoad = idleLoad(bench, service, realTime, durations.idleS);
            LoopTiming idle = timing(site, 1);
            return List.of(
                    Figure.atMost(
                            "Wake-up lateness at 1 kHz, p99: " + Words.digits(busy.latenessP99Us(), 3) + " µs"
                                    + (realTime ? "" : ", at normal priority"),
                            busy.latenessP99Us() / baselineUs,
                            "times",
                            1.1,
                            "cyclictest: " + Words.digits(baselineUs, 3) + " µs"),
                    decision(busy, inC),
                    idleLoad,
                    Figure.atMost(
                            "Allocated by the control loop in real time, over the first " + results.size()
                                    + " runs and the idle time after them",
                            (double) (Meter.latest(service).loopBytes - ready.loopBytes),
                            "bytes",
                            0,
                            ""),
                    Figure.atMost(
                            "Longest of " + pausesMs.getCount() + " collector pauses in " + seconds + " s",
                            Math.max(0, pausesMs.getMax()),
                            "ms",
                            2,
                            ""),
                    Figure.atMost(
                            "Samples lost of " + busy.samples() + "; "
                                    + stalls(busy.missedCycles(), busy.latenessMaxUs()),
                            (double) busy.lostSamples(),
                            "",
                            0,
                            "cyclictest: "
                                    + stalls(
                                            IntStream.range(0, delays.length)
                                                    .mapToLong(us -> us / 1000 * delays[us])
                                                    .sum(),
                                            percentileUs(delays, 1))),
                    Figure.atMost(
                            "Resident memory after that",
                            Math.max(busy.residentMb(), idle.residentMb()),
                            "MB",
                            150,
                            ""));
        }
    }

    private static Figure decision(LoopTiming loop, DecisionBaseline inC) {
        return Figure.atMost(
                Words.format(
                        "From sample read to output decided, p99.9; median %.1f µs, p99 %.1f µs",
                        loop.decisionMedianUs(), loop.decisionP99Us()),
                loop.decisionP999Us(),
                "µs",
                Math.max(20, 1.5 * inC.p999Us()),
                Words.format(
                        "The same in C: %.1f µs; median %.1f µs, p99 %.1f µs. C that only waits for the loop's median time: %.1f µs",
                        inC.p999Us(), inC.medianUs(), inC.p99Us(), inC.busyP999Us()));
    }

    /** The whole process's load, less the time that the loop's thread spends in the emulators and the meter. */
    private static Figure idleLoad(Workbench bench, Child service, boolean realTime, int seconds)
            throws IOException, InterruptedException {
        try (Child cyclictest = cyclictest(bench, realTime)) {
            Thread.sleep(2 * POLL_MS);
            Meter first = Meter.latest(service);
            long startNs = System.nanoTime();
            long serviceNs = processorNs(service);
            long baselineNs = processorNs(cyclictest);
            Thread.sleep(1000L * seconds);
            double percentPerNs = 100.0 / (double) (System.nanoTime() - startNs);
            double allPercent = percentPerNs * (double) (processorNs(service) - serviceNs);
            double baselinePercent = percentPerNs * (double) (processorNs(cyclictest) - baselineNs);
            Meter last = Meter.latest(service);
            double ownPercent = allPercent
                    - 100.0 * (double) (last.emulatorsNs - first.emulatorsNs) / (double) (last.timeNs - first.timeNs);
            return Figure.atMost(
                    Words.format(
                            "Processor when idle: %.2f %% of a core, or %.2f %% with the emulators and the meter",
                            ownPercent, allPercent),
                    ownPercent / baselinePercent,
                    "times",
                    1.5,
                    Words.format("cyclictest: %.2f %%", baselinePercent));
        }
    }

    private static long processorNs(Child child) {
        return child.process().info().totalCpuDuration().orElseThrow().toNanos();
    }

    private static Child cyclictest(Workbench bench, boolean realTime, String... options) throws IOException {
        return bench.start(Stream.concat(
                        Stream.of(
                                "cyclictest",
                                "--quiet",
                                "--default-system",
                                "--interval=1000",
                                realTime ? "--priority=" + PRIORITY : "--policy=other"),
                        Stream.of(options))
                .toArray());
    }

    private static LoopTiming timing(Site site, int seconds) {
        return site.client().timing(Request.Text.ofOptions("duration", seconds + " s"), Watcher.NOBODY);
    }

    private static CompletableFuture<?> keep(AtomicBoolean going, Callable<Boolean> work) {
        return CompletableFuture.runAsync(
                () -> {
                    try {
                        while (going.get()) {
                            work.call();
                        }
                    } catch (Exception failure) {
                        throw new IllegalStateException(failure);
                    }
                },
                task -> new Thread(task).start());
    }

    /** A bin holds its microsecond and up to the next, and so does a percentile of ours. Overflows count as the top bin. */
    private static long[] delaysByUs(String report) {
        long[] counts = new long[HISTOGRAM_US + 1];
        Pattern.compile("(?m)^(\\d+) (\\d+)$")
                .matcher(report)
                .results()
                .forEach(bin -> counts[Integer.parseInt(bin.group(1))] = Long.parseLong(bin.group(2)));
        Pattern.compile("Overflows: (\\d+)")
                .matcher(report)
                .results()
                .forEach(over -> counts[HISTOGRAM_US] = Long.parseLong(over.group(1)));
        return counts;
    }

    private static String stalls(long missedCycles, double longestUs) {
        return missedCycles + " cycles missed, longest delay " + Words.digits(longestUs / 1e3, 3) + " ms";
    }

    private static double percentileUs(long[] delaysByUs, double share) {
        long[] counts = delaysByUs.clone();
        Arrays.parallelPrefix(counts, Long::sum);
        return 1
                + IntStream.range(0, counts.length)
                        .filter(bin -> counts[bin] >= share * (double) counts[HISTOGRAM_US])
                        .findFirst()
                        .orElseThrow();
    }
}
