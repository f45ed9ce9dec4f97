package org.flowverifier.simulator.rateofrise;

import java.util.Collections;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Valves that move some time after they are commanded. A command that is withdrawn before then has no effect. */
final class PneumaticValves {
    /** The standard deviation of each delay, over its mean. */
    private static final double JITTER_SHARE = 0.005;

    private final double openingS;
    private final double shuttingS;
    private final Random random;
    private final Set<String> open = new TreeSet<>();
    /** For each valve with a pending command, the time until it moves. */
    private final Map<String, Double> dueS = new TreeMap<>();

    private Set<String> ordered = Set.of();

    PneumaticValves(double openingS, double shuttingS, Random random) {
        this.openingS = openingS;
        this.shuttingS = shuttingS;
        this.random = random;
    }

    /** Sets the commands that apply from now on. */
    void order(Set<String> wanted) {
        if (wanted.equals(ordered)) {
            return;
        }
        ordered = Set.copyOf(wanted);
        dueS.keySet().removeIf(valve -> wanted.contains(valve) == open.contains(valve));
        Stream.concat(wanted.stream(), open.stream())
                .sorted()
                .filter(valve -> wanted.contains(valve) != open.contains(valve))
                .forEach(valve -> dueS.computeIfAbsent(
                        valve,
                        unused -> (wanted.contains(valve) ? openingS : shuttingS)
                                * (1 + JITTER_SHARE * random.nextGaussian())));
        advance(0);
    }

    /** How long the valves stay as they are, up to a limit. */
    double stillS(double mostS) {
        return dueS.isEmpty() ? mostS : Math.min(mostS, Collections.min(dueS.values()));
    }

    void advance(double durationS) {
        dueS.replaceAll((valve, leftS) -> leftS - durationS);
        dueS.forEach((valve, leftS) -> {
            if (leftS <= 0 && !open.remove(valve)) {
                open.add(valve);
            }
        });
        dueS.values().removeIf(leftS -> leftS <= 0);
    }

    Set<String> open() {
        return open;
    }
}
