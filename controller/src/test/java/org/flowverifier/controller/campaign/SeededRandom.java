package org.flowverifier.controller.campaign;

import java.util.List;
import java.util.SplittableRandom;

/** The only source of randomness in a scenario. */
final class SeededRandom {
    private final SplittableRandom random;

    SeededRandom(long seed) {
        random = new SplittableRandom(seed);
    }

    double between(double low, double high) {
        return random.nextDouble(low, high);
    }

    /** Even in the logarithm, so that every decade gets its share, and with it the sizes at which a check only just fires. */
    double decades(double low, double high) {
        return Math.exp(between(Math.log(low), Math.log(high)));
    }

    double eitherSign(double size) {
        return random.nextBoolean() ? size : -size;
    }

    boolean chance(double share) {
        return random.nextDouble() < share;
    }

    <T> T oneOf(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
