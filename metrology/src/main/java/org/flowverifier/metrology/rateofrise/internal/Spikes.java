package org.flowverifier.metrology.rateofrise.internal;

import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flowverifier.metrology.rateofrise.FlowEstimator;
import org.flowverifier.metrology.rateofrise.Trace;
import org.flowverifier.metrology.uncertainty.Series;

/**
 * A log with its spikes removed. A spike is a single reading that jumps away and back, as caused by a loose contact or
 * a typing error.
 *
 * @param timesS the times of the readings that were removed
 */
public record Spikes(Trace without, List<Double> timesS) {
    /** A spike exceeds these multiples of the noise and of the neighbouring changes. The corner of a ramp does not. */
    private static final double NOISE_FACTOR = 20;

    private static final double CHANGE_FACTOR = 4;

    public static Spikes in(Trace log) {
        if (log.size() < FlowEstimator.FEWEST_POINTS) {
            return new Spikes(log, List.of());
        }
        double[] times = log.timesS();
        double[] pressuresPa = log.pressuresPa();
        double leastPa = NOISE_FACTOR * Math.max(Series.noise(times, pressuresPa), GaugeSteps.uncertaintyPa(log));
        Set<Integer> found = IntStream.range(2, log.size() - 2)
                .filter(i -> isSpike(pressuresPa, i, leastPa))
                .boxed()
                .collect(Collectors.toCollection(TreeSet::new));
        if (found.isEmpty()) {
            return new Spikes(log, List.of());
        }
        var without = new Trace();
        double[] wallsK = log.wallsK();
        double spreadK = log.meanWallSpreadK();
        IntStream.range(0, log.size())
                .filter(i -> !found.contains(i))
                .forEach(i -> without.add(times[i], pressuresPa[i], wallsK[i], spreadK));
        return new Spikes(without, found.stream().map(i -> times[i]).toList());
    }

    private static boolean isSpike(double[] values, int at, double leastPa) {
        double up = values[at] - values[at - 1];
        double down = values[at] - values[at + 1];
        if (!(up * down > 0)) {
            return false;
        }
        double around = Math.max(
                Math.abs(values[at + 1] - values[at - 1]),
                Math.max(Math.abs(values[at - 1] - values[at - 2]), Math.abs(values[at + 2] - values[at + 1])));
        return Math.min(Math.abs(up), Math.abs(down)) > leastPa + CHANGE_FACTOR * around;
    }
}
