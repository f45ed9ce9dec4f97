package org.flowverifier.metrology.series;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.uncertainty.Series;

/**
 * A rise in a series, found from the readings alone because the valve times are not known.
 *
 * @param startS the time of the corner where the rise begins
 * @param fromS the first time that is certainly after that corner
 * @param toS the last time that is certainly before the rise ends
 * @param cornerS the time of the corner where the rise ends
 * @param endS the first time that is certainly after that corner
 */
public record Ramp(
        double startS, double startValue, double fromS, double toS, double cornerS, double endS, double height) {
    private static final int MAX_RAMPS = 500;
    /** A rise must exceed this multiple of the noise. */
    private static final double MIN_RISE_OVER_NOISE = 40;
    /**
     * A ramp continues while it climbs at this fraction of its typical rate or more. The fraction is low, so that a
     * sagging flow stays in the ramp, where the steadiness check will see it.
     */
    private static final double SLOWEST_SHARE = 0.1;
    /** A fall by this fraction of the series' range separates one ramp from the next. */
    private static final double SEPARATING_FALL_SHARE = 0.1;
    /** A pause also separates two ramps, if it lasts this fraction of their duration and covers several points. */
    private static final double PAUSE_SHARE = 0.02;

    private static final int MIN_IN_A_PAUSE = 4;
    /** A rise below this fraction of the largest one is a leak, or gas that is warming after a pump-down. */
    private static final double MIN_SHARE = 0.04;

    /** Finds all ramps, in time order. */
    public static List<Ramp> findAll(double[] timesS, double[] readings) {
        List<Ramp> found = new ArrayList<>();
        if (readings.length >= 4) {
            var search = new Search(timesS, withoutSpikes(readings), Series.noise(timesS, readings));
            Deque<Stretch> left = new ArrayDeque<>(List.of(new Stretch(0, readings.length - 1)));
            while (!left.isEmpty()) {
                search.next(left, found);
                if (found.size() > MAX_RAMPS) {
                    throw new InputException("The log holds more than " + MAX_RAMPS
                            + " rises. Split it, or choose one with --from and --to.");
                }
            }
        }
        double leastHeight =
                MIN_SHARE * found.stream().mapToDouble(Ramp::height).max().orElse(0);
        return found.stream()
                .filter(ramp -> ramp.height >= leastHeight)
                .sorted(Comparator.comparingDouble(Ramp::startS))
                .toList();
    }

    /** A three-point median filter, which removes spikes and leaves a ramp unchanged. */
    private static double[] withoutSpikes(double[] values) {
        double[] medians = values.clone();
        for (int i = 1; i < values.length - 1; i++) {
            medians[i] = Math.max(
                    Math.min(values[i - 1], values[i + 1]),
                    Math.min(Math.max(values[i - 1], values[i + 1]), values[i]));
        }
        return medians;
    }

    /** A range of indices, with both ends included. */
    private record Stretch(int first, int last) {}

    private static final class Search {
        private final double[] timesS;
        private final double[] values;
        private final double noise;
        private double largestHeight;

        Search(double[] timesS, double[] values, double noise) {
            this.timesS = timesS;
            this.values = values;
            this.noise = noise;
        }

        /** Finds the largest ramp in the next stretch, and queues the parts on either side of it for searching. */
        void next(Deque<Stretch> left, List<Ramp> found) {
            Stretch within = left.pop();
            Stretch rise = largestRise(within);
            if (rise.last - rise.first < 2
                    || height(rise) <= Math.max(MIN_RISE_OVER_NOISE * noise, MIN_SHARE * largestHeight)) {
                return;
            }
            int early = firstAbove(rise, 0.3) - 1;
            int late = firstAbove(rise, 0.7);
            double slowPerS = SLOWEST_SHARE * (values[late] - values[early]) / (timesS[late] - timesS[early]);
            IntToDoubleFunction tilted = i -> values[i] - slowPerS * timesS[i];
            int start = IntStream.rangeClosed(rise.first, early)
                    .boxed()
                    .min(Comparator.comparingDouble(tilted::applyAsDouble))
                    .orElseThrow();
            int end = IntStream.rangeClosed(late, rise.last)
                    .boxed()
                    .max(Comparator.comparingDouble(tilted::applyAsDouble))
                    .orElseThrow();
            OptionalInt pause = pause(new Stretch(start, end), tilted);
            if (pause.isEmpty()) {
                found.add(ramp(new Stretch(start, end), 3 * noise / slowPerS));
                largestHeight = Math.max(largestHeight, height(new Stretch(start, end)));
            }
            left.add(new Stretch(within.first, pause.orElse(start)));
            left.add(new Stretch(pause.orElse(end), within.last));
        }

        /**
         * Noise makes the time of each corner uncertain, and the sample nearest to a corner may lie on either side of
         * it. The end of a short log is not treated as a corner.
         */
        private Ramp ramp(Stretch span, double noiseS) {
            double startS = timesS[span.first];
            double endS = timesS[span.last];
            double blurS = Math.min(noiseS, (endS - startS) / 10);
            boolean runsOn = span.last == values.length - 1 && values.length < 100;
            return new Ramp(
                    startS,
                    values[span.first],
                    Math.max(startS + blurS, timesS[span.first + 1]),
                    runsOn ? endS : timesS[span.last - 1] - Math.max(blurS, 0.005 * (endS - startS)),
                    endS,
                    endS + blurS,
                    height(span));
        }

        /** The midpoint of the longest pause in a ramp, if that pause is long enough to split the ramp in two. */
        private OptionalInt pause(Stretch ramp, IntToDoubleFunction tilted) {
            var longest = new Stretch(ramp.first, ramp.first);
            for (int top = ramp.first, i = ramp.first; i <= ramp.last; i++) {
                if (tilted.applyAsDouble(i) > tilted.applyAsDouble(top)) {
                    top = i;
                } else if (i - top > longest.last - longest.first
                        && tilted.applyAsDouble(top) - tilted.applyAsDouble(i) > 8 * noise) {
                    longest = new Stretch(top, i);
                }
            }
            // A low-resolution gauge dwells on each of its steps, which must not count as a pause.
            boolean parts = longest.last - longest.first >= MIN_IN_A_PAUSE
                    && duration(longest) > PAUSE_SHARE * duration(ramp)
                    && IntStream.range(ramp.first, longest.first)
                                    .filter(i -> values[i + 1] > values[i])
                                    .count()
                            > (longest.first - ramp.first) / 2.0;
            return parts ? OptionalInt.of((longest.first + longest.last) / 2) : OptionalInt.empty();
        }

        /** The largest rise that is not interrupted by a large fall. */
        private Stretch largestRise(Stretch within) {
            int count = within.last - within.first + 1;
            double separatingFall = SEPARATING_FALL_SHARE
                    * (StatUtils.max(values, within.first, count) - StatUtils.min(values, within.first, count));
            var largest = new Stretch(within.first, within.first);
            for (int low = within.first, high = low, i = low; i <= within.last; i++) {
                if (values[i] < values[low] || values[i] < values[high] - separatingFall) {
                    low = i;
                    high = i;
                } else if (values[i] > values[high]) {
                    high = i;
                    largest = values[high] - values[low] > height(largest) ? new Stretch(low, high) : largest;
                }
            }
            return largest;
        }

        private int firstAbove(Stretch rise, double share) {
            double level = values[rise.first] + share * height(rise);
            return IntStream.rangeClosed(rise.first, rise.last)
                    .filter(i -> values[i] > level)
                    .findFirst()
                    .orElse(rise.last);
        }

        private double height(Stretch stretch) {
            return values[stretch.last] - values[stretch.first];
        }

        private double duration(Stretch stretch) {
            return timesS[stretch.last] - timesS[stretch.first];
        }
    }
}
