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
 * Shut-in gas on its way to the wall's temperature.
 *
 * @param densityMolPerM3 where it settles, with the leak taken back to a chosen time
 * @param excess how far each reading is above that, as a share, against time
 */
public record Rest(Estimate densityMolPerM3, Columns excess) {
    private static final int FEWEST_POINTS = 12;
    private static final int MOST_POINTS = 1000;
    /** A later part that keeps more of the fall than this is too far from its end to tell. */
    private static final double SLOWEST_DECAY = 0.75;
    /** So small a change is the wall's drift, or a leak that has slackened. */
    private static final double DRIFT_SHARE = 3e-5;
    /** At a low pressure, so is one of this many times the noise: the leak that was taken out is no better known. */
    private static final double DRIFT_SIGMAS = 15;
    /** Of what is extrapolated, since no real gas relaxes by one exponential. */
    private static final double UNSURE_SHARE = 0.25;

    /** Absent if the readings are too few, or end long before the gas has settled. */
    public static Optional<Rest> of(FlowEstimator estimator, Trace readings, Estimate leakMolPerS, double atS) {
        if (readings.size() < FEWEST_POINTS) {
            return Optional.empty();
        }
        Trace points = readings.condensed(MOST_POINTS);
        double[] timesS = points.timesS();
        double[] densities = estimator.densitiesMolPerM3(points);
        Arrays.setAll(
                densities,
                i -> densities[i]
                        - leakMolPerS.value()
                                * (timesS[i] - atS)
                                / estimator.vessel().volumeM3().value());
        // The first quarter holds the valve's kick and the quicker modes. Aitken's method extrapolates the other three.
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
                    means[2] - left, Math.hypot(UNSURE_SHARE * left, noise * (1 + decay) / Math.pow(1 - decay, 2)));
        } else if (Math.abs(fall) < Math.max(DRIFT_SHARE * Math.abs(means[2]), DRIFT_SIGMAS * noise)) {
            settled = Estimate.of(means[2], Math.hypot(noise, 2 * fall));
        } else {
            return Optional.empty();
        }
        var excess = new Columns(2);
        IntStream.range(0, timesS.length).forEach(i -> excess.add(timesS[i], densities[i] / settled.value() - 1));
        return Optional.of(new Rest(settled, excess));
    }

    /** The logarithm of the excess against time, from a time on, while it is still a fifth of what it was then. */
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
