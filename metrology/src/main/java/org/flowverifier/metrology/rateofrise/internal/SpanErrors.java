package org.flowverifier.metrology.rateofrise.internal;

import org.flowverifier.metrology.rateofrise.Instruments;
import org.flowverifier.metrology.rateofrise.Trace;
import org.flowverifier.metrology.series.Rounding;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.uncertainty.LineFit;

/**
 * Errors that change within the fitted span, and so bend the slope in a way that its residuals need not show. Each is a
 * standard uncertainty.
 *
 * @param roundingPa of the rise, from the gauge's steps
 * @param wallDriftK of the change in temperature, which moves all of the gas in the vessel and not just what came in
 * @param onlyRounded whether those steps account for the residuals, whose sawtooth would otherwise pass for wander
 */
record SpanErrors(double roundingPa, double wallDriftK, boolean onlyRounded) {
    /** The gas and the wall's sensors need not follow a change alike. */
    private static final double UNFOLLOWED_SHARE = 0.2;
    /** However poorly a wall's temperature is known, it is taken to drift by no more than 0.2 K, and 2 K in each hour. */
    private static final double LARGEST_STILL_DRIFT_K = 0.2;

    private static final double FASTEST_DRIFT_K_PER_S = 2.0 / 3600;

    static SpanErrors of(Trace span, Instruments instruments) {
        double[] wallsK = span.wallsK();
        Estimate changeK = LineFit.correlated(span.timesS(), wallsK).slope().times(span.durationS());
        // A temperature that never changes was typed in or is coarsely logged. Either way its drift was not seen.
        double unseenK = Rounding.uncertainty(span.timesS(), wallsK)
                .orElse(Math.min(
                        Math.sqrt(2) * instruments.thermometerK(),
                        LARGEST_STILL_DRIFT_K + FASTEST_DRIFT_K_PER_S * span.durationS()));
        return new SpanErrors(
                Rounding.uncertainty(span.timesS(), span.pressuresPa()).orElse(0),
                Math.hypot(
                        Math.hypot(unseenK, changeK.standardUncertainty()),
                        Math.min(instruments.thermometerK(), UNFOLLOWED_SHARE * Math.abs(changeK.value()))),
                Rounding.explainsResiduals(span.timesS(), span.pressuresPa()));
    }
}
