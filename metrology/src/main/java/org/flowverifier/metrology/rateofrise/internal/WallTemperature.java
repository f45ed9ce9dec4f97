package org.flowverifier.metrology.rateofrise.internal;

import org.apache.commons.math3.analysis.interpolation.LoessInterpolator;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.flowverifier.metrology.rateofrise.FlowEstimator;
import org.flowverifier.metrology.rateofrise.Trace;
import org.flowverifier.metrology.series.internal.Quantization;
import org.flowverifier.metrology.uncertainty.Series;

/**
 * Smooths the wall's temperature. The real wall does not follow its thermometers' noise or quantization steps, which
 * would otherwise look like wander or jumps in the flow.
 */
final class WallTemperature {
    private static final double SMOOTHING_S = 60;
    /** A low-resolution thermometer is smoothed over this many of its steps. */
    private static final double SMOOTHED_STEPS = 3;

    private static final double MIN_NOISE_K = 0.02;
    private static final double NOISE_SIGMAS = 5;

    private WallTemperature() {}

    /**
     * The smoothed temperature at each of the span's condensed points. If smoothing would change any of them by more
     * than the noise, the unsmoothed values are returned.
     */
    static double[] smoothedK(Trace span, Trace points) {
        double[] timesS = points.timesS();
        double[] wallsK = points.wallsK();
        double[] readK = span.wallsK();
        double stepK = Quantization.smallestChange(readK);
        if (stepK == 0 || !MathArrays.isMonotonic(timesS, MathArrays.OrderDirection.INCREASING, true)) {
            return wallsK;
        }
        double stepsShare = SMOOTHED_STEPS * stepK / (StatUtils.max(readK) - StatUtils.min(readK));
        double share = Math.min(1, Math.max(SMOOTHING_S / points.durationS(), stepsShare));
        if (share * timesS.length < FlowEstimator.FEWEST_POINTS) {
            return wallsK;
        }
        double[] smoothK = new LoessInterpolator(share, 0).smooth(timesS, wallsK);
        double noiseK = MIN_NOISE_K + stepK + NOISE_SIGMAS * Series.noise(timesS, wallsK);
        return MathArrays.distanceInf(smoothK, wallsK) < noiseK ? smoothK : wallsK;
    }
}
