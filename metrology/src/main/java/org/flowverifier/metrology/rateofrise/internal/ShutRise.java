package org.flowverifier.metrology.rateofrise.internal;

import org.flowverifier.metrology.rateofrise.FlowEstimator;
import org.flowverifier.metrology.rateofrise.Trace;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.units.Constants;

/**
 * The rise in a shut vessel. A leak keeps its rate, while gas that the wall gives back after a pump-down comes ever more slowly.
 *
 * @param molPerS the rate; that of the later half, if it is slowing down
 * @param slowingMolPerS the earlier half's rate less the later half's; 0 unless that stands clear of the noise
 */
public record ShutRise(Estimate molPerS, double slowingMolPerS) {
    private static final double CLEAR_SIGMAS = 4.5;

    /** Needs {@link FlowEstimator#FEWEST_POINTS}. The step is the smallest change that the gauge has shown. */
    public static ShutRise of(FlowEstimator estimator, Trace readings, double stepPa) {
        if (readings.size() >= 4 * FlowEstimator.FEWEST_POINTS) {
            double middleS = readings.timeS(readings.size() / 2);
            Estimate earlier = rate(estimator, readings.between(Double.NEGATIVE_INFINITY, middleS), stepPa);
            Estimate later = rate(estimator, readings.between(middleS, Double.POSITIVE_INFINITY), stepPa);
            double slowing = earlier.value() - later.value();
            // The earlier half's own uncertainty would count its curve as noise.
            if (slowing > CLEAR_SIGMAS * Math.sqrt(2) * later.standardUncertainty()
                    && later.value() > -CLEAR_SIGMAS * later.standardUncertainty()) {
                // It goes on slowing during the fill.
                double unsure = Math.hypot(later.standardUncertainty(), Math.min(slowing, Math.abs(later.value())));
                return new ShutRise(Estimate.of(later.value(), unsure), slowing);
            }
        }
        return new ShutRise(rate(estimator, readings, stepPa), 0);
    }

    /** The mean rate, in mol/s. A quiet gauge that reports in steps hides a slow rise, and leaves no residuals to say so. */
    public static Estimate rate(FlowEstimator estimator, Trace readings, double stepPa) {
        Estimate fitted = estimator.leak(readings);
        if (!GaugeSteps.areBare(readings)) {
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
