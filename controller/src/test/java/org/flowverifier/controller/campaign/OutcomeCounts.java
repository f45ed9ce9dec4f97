package org.flowverifier.controller.campaign;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.flowverifier.metrology.Words;

/** Counts outcomes by rig and by fault, and holds the valid results to their coverage as a whole. */
final class OutcomeCounts {
    private static final double OUTSIDE_SHARE = 0.0455;
    /** How rarely an honest rig may fail the count by chance. */
    private static final double SIGNIFICANCE = 0.001;

    private final Map<Rig, int[]> byRig = new EnumMap<>(Rig.class);
    private final Map<FaultKind, int[]> byKind = new EnumMap<>(FaultKind.class);
    private final int[] unstruck = counts();
    private final int[] all = counts();
    private double simulatedS;

    void add(Assessment assessment) {
        Trial trial = assessment.trial();
        int column = assessment.outcome().ordinal();
        byRig.computeIfAbsent(trial.scenario().setup().rig(), unused -> counts())[column]++;
        trial.struck().stream()
                .map(FaultEvent::kind)
                .distinct()
                .forEach(kind -> byKind.computeIfAbsent(kind, unused -> counts())[column]++);
        unstruck[column] += trial.struck().isEmpty() ? 1 : 0;
        all[column]++;
        simulatedS += trial.endS();
    }

    boolean hasPassed() {
        return all[Assessment.Outcome.FAILED.ordinal()] == 0 && poorlyCovered().isEmpty();
    }

    @Override
    public String toString() {
        var table = new StringBuilder(Words.format("%-24s%8s", "simulated", "runs"));
        Stream.of(Assessment.Outcome.values())
                .forEach(outcome -> table.append(Words.format("%9s", Words.label(outcome))));
        byKind.forEach((kind, counts) -> table.append(row(Words.label(kind), counts)));
        table.append(row("over before any fault", unstruck)).append('\n');
        byRig.forEach((rig, counts) -> table.append(row(Words.label(rig), counts)));
        table.append(row("all", all)).append(Words.format("\n\n%.1f simulated hours", simulatedS / 3600));
        poorlyCovered()
                .forEach(rig -> table.append("\n! Too many valid results are outside U on the ")
                        .append(Words.label(rig)));
        return table.toString();
    }

    private List<Rig> poorlyCovered() {
        return byRig.entrySet().stream()
                .filter(entry -> {
                    int near = entry.getValue()[Assessment.Outcome.NEAR.ordinal()];
                    int valid = near + entry.getValue()[Assessment.Outcome.INSIDE.ordinal()];
                    return near > 0
                            && 1 - new BinomialDistribution(null, valid, OUTSIDE_SHARE).cumulativeProbability(near - 1)
                                    < SIGNIFICANCE;
                })
                .map(Map.Entry::getKey)
                .toList();
    }

    private static String row(String name, int[] counts) {
        return Words.format("\n%-24s%8d", name, IntStream.of(counts).sum())
                + IntStream.of(counts)
                        .mapToObj(count -> Words.format("%9d", count))
                        .collect(Collectors.joining());
    }

    private static int[] counts() {
        return new int[Assessment.Outcome.values().length];
    }
}
