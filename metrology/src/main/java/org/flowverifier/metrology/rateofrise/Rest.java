package org.flowverifier.metrology.rateofrise;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.flowverifier.metrology.rateofrise.internal.GaugeSteps;
import org.flowverifier.metrology.series.Columns;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.uncertainty.LineFit;
import org.flowverifier.metrology.uncertainty.Series;
import org.flowverifier.metrology.units.Constants;

/**
 * Gas in a closed vessel, relaxing toward the wall's temperature.
 *
 * @param densityMolPerM3 the final density, corrected for the leak since a chosen time
 * @param excess each reading's relative excess over that density, as a function of time
 */
public record Rest(Estimate densityMolPerM3, Columns excess) {
    private static final int MIN_POINTS = 12;
    private static final int MAX_POINTS = 1000;
    /**
     * If the fall in one quarter is more than this fraction of that in the previous quarter, the gas is too far from
     * equilibrium to extrapolate.
     */
    private static final double SLOWEST_DECAY = 0.75;
    /** A relative change below this is attributed to the wall's drift, or to a leak that has slowed down. */
    private static final double DRIFT_SHARE = 3e-5;
    /**
     * At low pressure, a change below this multiple of the noise also counts as drift, because the subtracted leak is
     * known no better.
     */
    private static final double DRIFT_SIGMAS = 15;
    /** The relative uncertainty of the extrapolated part, since real relaxation is not a single exponential. */
    private static final double EXTRAPOLATION_UNCERTAINTY_SHARE = 0.25;

    /** Absent if the readings are too few, or end long before the gas has settled. */
    public static Optional<Rest> of(FlowEstimator estimator, Trace readings, Estimate leakMolPerS, double atS) {
        if (readings.size() < MIN_POINTS) {
            return Optional.empty();
        }
        Trace points = readings.condensed(MAX_POINTS);
        double[] timesS = points.timesS();
        double[] densities = estimator.densitiesMolPerM3(points);
        Arrays.setAll(
                densities,
                i -> densities[i]
                        - leakMolPerS.value()
                                * (timesS[i] - atS)
                                / estimator.vessel().volumeM3().value());
        // The first quarter is skipped, because it holds the valve's transient and the faster modes. Aitken's method
        // extrapolates from the other three.
        double[] means = IntStream.range(1, 4)
                .mapToDouble(i -> StatUtils.mean(Series.part(densities, i, 4)))
                .toArray();
        double noise = Math.hypot(
                Series.noise(timesS, densities) / Math.sqrt(timesS.length / 4.0),
                GaugeSteps.uncertaintyPa(readings) / (Constants.GAS_CONSTANT_J_PER_MOL_K * points.meanWallK()));
        double fall = means[1] - means[2];
        double decay = fall / (means[0] - means[1]);
        Estimate settled;
        if (Math.abs(fall) <= 5 * noise + 2e-6 * Math.abs(means[2])) {
            settled = Estimate.of(means[2], Math.hypot(noise, fall / 2));
        } else if (decay > 0 && decay < SLOWEST_DECAY) {
            double left = fall * decay / (1 - decay);
            settled = Estimate.of(
                    means[2] - left,
                    Math.hypot(EXTRAPOLATION_UNCERTAINTY_SHARE * left, noise * (1 + decay) / Math.pow(1 - decay, 2)));
        } else if (Math.abs(fall) < Math.max(DRIFT_SHARE * Math.abs(means[2]), DRIFT_SIGMAS * noise)) {
            settled = Estimate.of(means[2], Math.hypot(noise, 2 * fall));
        } else {
            return Optional.empty();
        }
        var excess = new Columns(2);
        IntStream.range(0, timesS.length).forEach(i -> excess.add(timesS[i], densities[i] / settled.value() - 1));
        return Optional.of(new Rest(settled, excess));
    }

    /**
     * A line fitted to the logarithm of the excess against time, from the given time until the excess has fallen to a
     * fifth.
     */
    Optional<LineFit> decay(double fromS) {
        Columns later = excess.between(fromS, Double.POSITIVE_INFINITY);
        double[] shares = later.column(1);
        double least = shares.length == 0
                ? 0
                : Math.max(0.2 * shares[0], 10 * Series.noise(excess.column(0), excess.column(1)));
        double[] logs = Arrays.stream(shares)
                .takeWhile(share -> share > least)
                .map(Math::log)
                .toArray();
        return Optional.of(logs)
                .filter(values -> values.length >= 4)
                .map(values -> LineFit.ordinary(Arrays.copyOf(later.column(0), values.length), values))
                .filter(line -> line.slope().value() < -5 * line.slope().standardUncertainty());
    }
}
