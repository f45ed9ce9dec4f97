package org.flowverifier.controller.campaign;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.LongStream;
import org.flowverifier.controller.Json;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Runs a range of seeds, and exits with 1 if any breaks a rule. */
@Command(
        name = "fault-campaign",
        showDefaultValues = true,
        description = "Runs the controller on simulated rigs, with faults drawn from seeds.")
public final class Campaign implements Callable<Integer> {
    @Option(names = "--first", description = "The first seed.")
    private long first = 1;

    @Option(names = "--seeds", description = "How many to run.")
    private int seeds = 300;

    @Option(names = "--kept", description = "Adds every seed that has ever failed.")
    private boolean kept;

    @Option(names = "--rigs", split = ",", description = "Runs only the seeds that draw one of these rigs.")
    private List<Rig> rigs = new ArrayList<>(List.of(Rig.values()));

    @Option(
            names = "--with",
            split = ",",
            paramLabel = "FAULT",
            description = "Runs only the seeds that draw one of these faults, such as leak or drifting_gauge_zero.")
    private List<FaultKind> kinds = new ArrayList<>();

    @Option(
            names = "--piston-faults",
            description =
                    "The faults of the piston's seeds: standard; added, which are drifts of single gauges and of the converter, and old or growing holes; or none.")
    private Scenario.PistonFaults pistonFaults = Scenario.PistonFaults.STANDARD;

    @Option(
            names = "--piston-rig",
            description =
                    "What the piston has: plain; history, which is a named leak and one earlier run; or outlet_valve.")
    private Scenario.PistonRig pistonRig = Scenario.PistonRig.PLAIN;

    @Option(names = "--threads", description = "How many to run at once.")
    private int threads = Runtime.getRuntime().availableProcessors();

    @Option(names = "--verbose", description = "Prints every seed, and not only those that fail.")
    private boolean verbose;

    @Option(
            names = "--replay",
            split = ",",
            paramLabel = "SEED",
            description = "Prints just these seeds, with their configs and results.")
    private List<Long> replayed = new ArrayList<>();

    @Option(names = "--help", usageHelp = true)
    private boolean help;

    private Campaign() {}

    public static void main(String[] arguments) {
        System.exit(new CommandLine(new Campaign())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .execute(arguments));
    }

    @Override
    public Integer call() {
        List<Long> chosen = replayed.isEmpty()
                ? LongStream.concat(
                                LongStream.range(first, first + seeds),
                                kept ? RegressionSeeds.all() : LongStream.empty())
                        .distinct()
                        .filter(seed -> isWanted(Scenario.of(seed, pistonFaults, pistonRig)))
                        .boxed()
                        .toList()
                : replayed;
        ExecutorService pool = Executors.newFixedThreadPool(threads);
        List<CompletableFuture<Assessment>> coming = chosen.stream()
                .map(seed -> CompletableFuture.supplyAsync(() -> judge(seed), pool))
                .toList();
        var counts = new OutcomeCounts();
        for (CompletableFuture<Assessment> next : coming) {
            Assessment assessment = next.join();
            counts.add(assessment);
            if (verbose || !replayed.isEmpty() || !assessment.failures().isEmpty()) {
                System.out.println(assessment);
            }
            if (!replayed.isEmpty()) {
                System.out.println(
                        assessment.trial().scenario().config(Optional.empty()).text());
                assessment.trial().result().map(Json::write).ifPresent(System.out::println);
            }
        }
        if (replayed.isEmpty()) {
            System.out.println(counts);
        }
        return counts.hasPassed() ? 0 : 1;
    }

    private boolean isWanted(Scenario scenario) {
        return rigs.contains(scenario.setup().rig())
                && (kinds.isEmpty() || scenario.events().stream().anyMatch(event -> kinds.contains(event.kind())));
    }

    private Assessment judge(long seed) {
        try {
            return Assessment.of(Trial.of(Scenario.of(seed, pistonFaults, pistonRig)));
        } catch (RuntimeException failure) {
            throw new IllegalStateException("Seed " + seed + " could not be run", failure);
        }
    }
}
