package org.flowverifier.benchmarks.speed;

import java.io.BufferedWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.flowverifier.metrology.Words;

/** Whole commands, from the launcher's start to their end. */
final class CommandSpeed {
    private static final int ROWS = 1_000_000;
    private static final int RUNS = 21;

    /** The environment variable that names another build's launcher, to compare with. */
    private static final String BASELINE = "FLOWVERIFIER_BASELINE";

    private CommandSpeed() {}

    static List<Figure> analyze(Workbench bench) throws IOException {
        Path log = bench.scratch().resolve("million.csv");
        var noise = new SplittableRandom(1);
        try (BufferedWriter rows = Files.newBufferedWriter(log)) {
            rows.write("time_s,pressure_Pa,wall_temperature_K\n");
            for (int row = 0; row < ROWS; row++) {
                rows.write(Words.format(
                        "%.2f,%.3f,%.4f\n",
                        row / 100.0,
                        200 + 0.05 * row + 0.1 * noise.nextGaussian(),
                        298.15 + 5e-4 * noise.nextGaussian()));
            }
        }
        Path config = Files.writeString(bench.scratch().resolve("analyze.toml"), Workbench.TUBE);
        return List.of(timed(
                bench,
                "`analyze` of a million rows",
                1.2,
                "analyze",
                "rate-of-rise",
                log,
                "--config",
                config,
                "--gas",
                "N2"));
    }

    static List<Figure> status(Workbench bench) throws IOException, InterruptedException {
        try (Workbench.Site site = bench.site("status", Workbench.TUBE + "[simulator]\nspeed = 1\n");
                Workbench.Child service =
                        bench.start(bench.launcher(), "run", "--simulate", "--config", site.config())) {
            site.awaitReady(service);
            return List.of(timed(bench, "`status`, whole process", 0.26, "status", "--config", site.config()));
        }
    }

    /** With a baseline, the two builds take turns, and the goal is half of the baseline's time. */
    private static Figure timed(Workbench bench, String what, double goalS, Object... arguments) throws IOException {
        Optional<Path> baseline = Optional.ofNullable(System.getenv(BASELINE)).map(Path::of);
        var timesS = new DescriptiveStatistics();
        var baselineS = new DescriptiveStatistics();
        for (int run = 0; run < RUNS; run++) {
            timesS.addValue(timeS(bench, bench.launcher(), arguments));
            if (baseline.isPresent()) {
                baselineS.addValue(timeS(bench, baseline.get(), arguments));
            }
        }
        return Figure.atMost(
                what + ", median of " + RUNS,
                timesS.getPercentile(50),
                "s",
                baseline.isPresent() ? baselineS.getPercentile(50) / 2 : goalS,
                baseline.isPresent() ? "The other build: " + Words.digits(baselineS.getPercentile(50), 3) + " s" : "");
    }

    private static double timeS(Workbench bench, Path launcher, Object... arguments) throws IOException {
        long startNs = System.nanoTime();
        var unused = bench.start(
                        Stream.concat(Stream.of(launcher), Stream.of(arguments)).toArray())
                .awaitOutput();
        return (System.nanoTime() - startNs) / 1e9;
    }
}
