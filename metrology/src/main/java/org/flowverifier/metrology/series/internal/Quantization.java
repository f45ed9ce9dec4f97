package org.flowverifier.metrology.series.internal;

import java.util.Arrays;
import java.util.OptionalDouble;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.OpenIntToDoubleHashMap;
import org.flowverifier.metrology.uncertainty.LineFit;

/** Finds the step in which a series of readings moves, and what that step does to a line fitted through them. */
public final class Quantization {
    /**
     * Steps that differ by at most this many units of the last printed digit are the same step, converted from another
     * unit.
     */
    private static final double PRINTED_DIGITS = 2.5;

    /** The largest rms residual, in steps, that is attributed to quantization. Quantization alone gives 0.29. */
    private static final double EXPLAINED_STEPS = 0.4;

    /** A series with this many distinct changes is so noisy that its step does not matter, and sorting more is slow. */
    private static final int MOST_SIZES = 1 << 15;
    /** A series of this many values is first judged by its start, which is quicker. */
    private static final int LONG_SERIES = 1 << 15;

    private static final int START_DIVISOR = 16;
    private static final int RECENT_SIZE_BITS = 12;
    /** The golden ratio in 32 bits, which spreads similar keys over a table. */
    private static final int HASH_FACTOR = 0x9E3779B9;

    private final double[] timesS;
    private final double[] values;
    private final double[] changes;
    /** A difference this small comes from floating-point arithmetic. */
    private final double tiny;
    /** Absent if every change is the same. */
    private final OptionalDouble step;

    /** It keeps the arrays, which must not change afterwards. */
    public Quantization(double[] timesS, double[] values) {
        this.timesS = timesS;
        this.values = values;
        changes = changes(values);
        tiny = 1e-10 * Math.max(Math.abs(values[0]), Math.abs(values[values.length - 1]));
        step = areEqual(changes, tiny) ? OptionalDouble.empty() : OptionalDouble.of(step(changes, tiny));
    }

    /** The smallest change between neighbours that is not zero; 0 if the series never changes. */
    public static double smallestChange(double[] values) {
        double smallest = 0;
        for (int i = 1; i < values.length; i++) {
            double size = Math.abs(values[i] - values[i - 1]);
            if (size > 0 && (smallest == 0 || size < smallest)) {
                smallest = size;
            }
        }
        return smallest;
    }

    /** The standard uncertainty of the rise from the first value to the last; absent if the series never changes. */
    public OptionalDouble riseUncertainty() {
        if (step.isEmpty()) {
            boolean timedAtMarks = hasIntervalsApartBy(1.001);
            double size = Math.abs(changes[0]);
            return size <= tiny ? OptionalDouble.empty() : OptionalDouble.of(timedAtMarks ? 0 : size / Math.sqrt(3));
        }
        double size = step.getAsDouble();
        double meanChange = StatUtils.mean(changes);
        double meanSteps = meanChange / size;
        // The quantization error is a sawtooth. It averages out over many periods, and noise dithers it away.
        double periods = changes.length * Math.abs(meanSteps - Math.rint(meanSteps));
        double noiseSquared = Math.max(0, StatUtils.variance(changes, meanChange) / (size * size) - 0.5) / 2;
        return OptionalDouble.of(
                size / Math.sqrt(3) / Math.max(1, periods - 1) * Math.exp(-2 * Math.PI * Math.PI * noiseSquared));
    }

    /** Whether evenly sampled values lie on a straight line, apart from their quantization. */
    public boolean explainsResiduals() {
        if (step.isEmpty()) {
            return false;
        }
        double allowed = Math.pow(EXPLAINED_STEPS * step.getAsDouble(), 2) * (values.length - 2);
        // No line through all the values fits a part of them better than that part's own line does.
        return (values.length < LONG_SERIES || squaredResiduals(values.length / START_DIVISOR) < allowed)
                && !hasIntervalsApartBy(1.5)
                && squaredResiduals(values.length) < allowed;
    }

    /** The sum of the squared residuals of a line through the first values. */
    private double squaredResiduals(int count) {
        double error = LineFit.ordinary(Arrays.copyOf(timesS, count), Arrays.copyOf(values, count))
                .height()
                .standardUncertainty();
        return error * error * count * (count - 2);
    }

    private static boolean areEqual(double[] values, double tolerance) {
        double least = Double.POSITIVE_INFINITY;
        double most = Double.NEGATIVE_INFINITY;
        for (int i = 0; i < values.length && !(most - least > tolerance); i++) {
            least = Math.min(least, values[i]);
            most = Math.max(most, values[i]);
        }
        return values.length > 0 && most - least <= tolerance;
    }

    private boolean hasIntervalsApartBy(double factor) {
        double[] intervalsS = changes(timesS);
        return StatUtils.max(intervalsS) > factor * StatUtils.min(intervalsS);
    }

    private static double step(double[] changes, double tiny) {
        double[] sizes = sortedSizes(changes);
        double[] gaps =
                Arrays.stream(changes(sizes)).filter(gap -> gap > tiny).sorted().toArray();
        if (gaps.length == 0) {
            return sizes[sizes.length - 1] + tiny;
        }
        double[] wide = Arrays.stream(gaps)
                .filter(gap -> gap > PRINTED_DIGITS * gaps[0])
                .toArray();
        boolean converted = (wide.length > 1 || (wide.length == 1 && sizes[1] <= tiny))
                && wide[0] > 20 * gaps[0]
                && gaps.length - wide.length <= 2 * wide.length;
        return converted ? wide[0] : gaps[0];
    }

    /** Zero, and then each distinct size of a change. A quantized series has few, however long it is. */
    private static double[] sortedSizes(double[] changes) {
        // As floats, the sizes need no boxing, and those that differ only by rounding count once.
        var sizes = new OpenIntToDoubleHashMap();
        // Looking here first is several times quicker than the map.
        int[] recent = new int[1 << RECENT_SIZE_BITS];
        Arrays.fill(recent, -1);
        for (int i = 0; i < changes.length && sizes.size() < MOST_SIZES; i++) {
            double size = Math.abs(changes[i]);
            int key = Float.floatToRawIntBits((float) size);
            int slot = (key * HASH_FACTOR) >>> (Integer.SIZE - RECENT_SIZE_BITS);
            if (recent[slot] != key) {
                recent[slot] = key;
                sizes.put(key, size);
            }
        }
        double[] sorted = new double[sizes.size() + 1];
        OpenIntToDoubleHashMap.Iterator entries = sizes.iterator();
        for (int i = 1; i < sorted.length; i++) {
            entries.advance();
            sorted[i] = entries.value();
        }
        Arrays.sort(sorted);
        return sorted;
    }

    private static double[] changes(double[] values) {
        double[] changes = new double[Math.max(0, values.length - 1)];
        for (int i = 0; i < changes.length; i++) {
            changes[i] = values[i + 1] - values[i];
        }
        return changes;
    }
}
