package org.flowverifier.benchmarks.speed;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import org.flowverifier.metrology.Words;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** The JMH benchmarks, under the service's JVM flags. */
final class CodeSpeed {
    private static final double BLOCK_US = 10_000;

    private CodeSpeed() {}

    static List<Figure> measure(Workbench bench, boolean quick) throws RunnerException {
        Map<String, Double> scores = new HashMap<>();
        for (RunResult run : new Runner(new OptionsBuilder()
                        .jvmArgs(bench.serviceOptions().toArray(String[]::new))
                        .warmupIterations(quick ? 1 : 4)
                        .warmupTime(TimeValue.seconds(1))
                        .measurementIterations(quick ? 1 : 8)
                        .measurementTime(TimeValue.seconds(1))
                        .forks(1)
                        .shouldFailOnError(true)
                        .verbosity(VerboseMode.SILENT)
                        .build())
                .run()) {
            scores.put(run.getPrimaryResult().getLabel(), run.getPrimaryResult().getScore());
        }
        ToDoubleFunction<String> score = name -> Objects.requireNonNull(scores.get(name));
        return List.of(
                Figure.atLeast(
                        "Ring hand-off to three consumers, " + Words.digits(score.applyAsDouble("ring") / 1e6, 3)
                                + " million samples a second",
                        score.applyAsDouble("ring") / score.applyAsDouble("queues"),
                        "times",
                        5,
                        "ArrayBlockingQueue: " + Words.digits(score.applyAsDouble("queues") / 1e6, 3) + " million"),
                Figure.atLeast(
                        "Acoustic loop with three modes, at 48 kHz on one core",
                        BLOCK_US / score.applyAsDouble("audioBlock"),
                        "times",
                        150,
                        "Real time"),
                Figure.atMost(
                        "Allocation by the acoustic loop, locked",
                        AudioBenchmark.bytesPerSample(),
                        "bytes a sample",
                        0,
                        ""),
                Figure.atMost(
                        "Nitrogen density from P and T",
                        score.applyAsDouble("nitrogenDensity"),
                        "µs",
                        1.5,
                        coolProp(bench)));
    }

    private static String coolProp(Workbench bench) {
        try (var python = bench.start("python3", bench.root().resolve("benchmarks/coolprop_density.py"))) {
            return python.awaitOutput().strip();
        } catch (IOException failure) {
            System.err.println(failure.getMessage());
            return "Not measured: it needs a python3 with CoolProp";
        }
    }
}
