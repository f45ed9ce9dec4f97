package org.flowverifier.benchmarks.speed;

import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;

/**
 * The decision times of decision_baseline.c, in microseconds.
 *
 * @param busyP999Us the p99.9 of work that would always take the same time, if the machine did not interrupt it
 */
record DecisionBaseline(double medianUs, double p99Us, double p999Us, double busyP999Us) {
    /**
     * @param priority a real-time priority, or 0 for a normal one
     * @param busyUs how long the work of constant length takes
     */
    static DecisionBaseline measure(Workbench bench, int core, int priority, int seconds, double busyUs)
            throws IOException {
        Path program = bench.scratch().resolve("decision_baseline");
        bench.start("cc", "-O2", "-o", program, bench.root().resolve("benchmarks/decision_baseline.c"), "-lm")
                .awaitOutput();
        String output = bench.start(
                        "taskset",
                        "--cpu-list",
                        core,
                        "chrt",
                        priority > 0 ? "--fifo" : "--other",
                        priority,
                        program,
                        seconds,
                        busyUs)
                .awaitOutput();
        double[] timesUs = Stream.of(output.strip().split(" "))
                .mapToDouble(Double::parseDouble)
                .toArray();
        return new DecisionBaseline(timesUs[0], timesUs[1], timesUs[2], timesUs[3]);
    }
}
