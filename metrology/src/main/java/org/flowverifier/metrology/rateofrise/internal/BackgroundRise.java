package org.flowverifier.metrology.rateofrise.internal;

import org.flowverifier.metrology.rateofrise.FlowEstimator;
import org.flowverifier.metrology.rateofrise.Trace;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.units.Constants;

/**
 * The background rate of rise in a closed vessel. A leak has a constant rate, whereas desorption from the wall after a
 * pump-down slows down over time.
 *
 * @param molPerS the rate, which is taken from the second half of the readings if it is slowing down
 * @param slowingMolPerS the first half's rate minus the second half's; 0 unless the difference is significant
 */
public record BackgroundRise(Estimate molPerS, double slowingMolPerS) {
    private static final double SIGNIFICANT_SIGMAS = 4.5;

    /**
     * Requires {@link FlowEstimator#FEWEST_POINTS} readings. {@code stepPa} is the gauge's step: the known one, or else the
     * smallest change that it has reported.
     */
    public static BackgroundRise of(FlowEstimator estimator, Trace readings, double stepPa) {
        if (readings.size() >= 4 * FlowEstimator.FEWEST_POINTS) {
            double middleS = readings.timeS(readings.size() / 2);
            Estimate earlier = rate(estimator, readings.between(Double.NEGATIVE_INFINITY, middleS), stepPa);
            Estimate later = rate(estimator, readings.between(middleS, Double.POSITIVE_INFINITY), stepPa);
            double slowing = earlier.value() - later.value();
            // Only the second half's uncertainty is used, because the first half's would count its curvature as noise.
            if (slowing > SIGNIFICANT_SIGMAS * Math.sqrt(2) * later.standardUncertainty()
                    && later.value() > -SIGNIFICANT_SIGMAS * later.standardUncertainty()) {
                // The rate keeps falling during the fill, which adds to its uncertainty.
                double uncertainty =
                        Math.hypot(later.standardUncertainty(), Math.min(slowing, Math.abs(later.value())));
                return new BackgroundRise(Estimate.of(later.value(), uncertainty), slowing);
            }
        }
        return new BackgroundRise(rate(estimator, readings, stepPa), 0);
    }

    /**
     * The mean rate, in mol/s. A low-noise gauge with coarse steps can hide a slow rise without leaving residuals, so
     * its resolution is added to the uncertainty.
     */
    public static Estimate rate(FlowEstimator estimator, Trace readings, double stepPa) {
        Estimate fitted = estimator.leak(readings);
        if (!GaugeSteps.areUndithered(readings)) {
            return fitted;
        }
        double molPerPa =
                estimator.vessel().volumeM3().value() / (Constants.GAS_CONSTANT_J_PER_MOL_K * readings.meanWallK());
        double steps = Math.abs(fitted.value()) * readings.durationS() / (molPerPa * stepPa);
        double hidden = molPerPa * stepPa / Math.sqrt(6) / Math.max(1, steps) / readings.durationS();
        return Estimate.of(fitted.value(), Math.hypot(fitted.standardUncertainty(), hidden));
    }

    public boolean desorbing() {
        return slowingMolPerS > 0;
    }
}
