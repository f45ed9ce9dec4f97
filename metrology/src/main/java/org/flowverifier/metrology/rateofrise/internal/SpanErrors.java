package org.flowverifier.metrology.rateofrise.internal;

import java.util.concurrent.ForkJoinTask;
import java.util.function.Supplier;
import org.flowverifier.metrology.rateofrise.Instruments;
import org.flowverifier.metrology.rateofrise.Trace;
import org.flowverifier.metrology.series.Rounding;
import org.flowverifier.metrology.series.internal.Quantization;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.uncertainty.LineFit;

/**
 * Errors that change within the fitted span, and so bias the slope without necessarily showing in the residuals. Each
 * is a standard uncertainty.
 *
 * @param roundingPa the uncertainty of the pressure rise that is due to the gauge's resolution
 * @param wallDriftK the uncertainty of the change in temperature, which affects all of the gas in the vessel and not
 *     only the gas that entered
 * @param onlyRounded whether quantization explains the residuals. Its sawtooth would otherwise be mistaken for wander
 */
record SpanErrors(double roundingPa, double wallDriftK, boolean onlyRounded) {
    /** The gas and the wall's sensors may respond differently to a change in temperature, by this fraction of it. */
    private static final double UNFOLLOWED_SHARE = 0.2;
    /** However poorly the wall's temperature is known, its drift is assumed to be at most 0.2 K plus 2 K per hour. */
    private static final double LARGEST_STILL_DRIFT_K = 0.2;

    private static final double FASTEST_DRIFT_K_PER_S = 2.0 / 3600;

    /** Averaging neighbours changes neither a fitted slope nor its uncertainty, and is quicker than fitting more points. */
    private static final int MOST_FITTED_POINTS = 1 << 15;

    /** Returns a supplier that gives the errors. For a long span, a second thread starts on them at once. */
    static Supplier<SpanErrors> begin(Trace span, Instruments instruments) {
        return span.size() > MOST_FITTED_POINTS
                ? ForkJoinTask.adapt(() -> of(span, instruments)).fork()::join
                : () -> of(span, instruments);
    }

    private static SpanErrors of(Trace span, Instruments instruments) {
        double[] timesS = span.timesS();
        var pressures = new Quantization(timesS, span.pressuresPa());
        return new SpanErrors(
                pressures.riseUncertainty().orElse(0),
                wallDriftK(span, timesS, instruments),
                pressures.explainsResiduals());
    }

    private static double wallDriftK(Trace span, double[] timesS, Instruments instruments) {
        Trace points = span.condensed(MOST_FITTED_POINTS);
        Estimate changeK =
                LineFit.correlated(points.timesS(), points.wallsK()).slope().times(span.durationS());
        // A temperature that never changes was either typed in or logged with low resolution. In both cases its drift
        // was not observed.
        double unseenK = Rounding.uncertainty(timesS, span.wallsK())
                .orElse(Math.min(
                        Math.sqrt(2) * instruments.thermometerK(),
                        LARGEST_STILL_DRIFT_K + FASTEST_DRIFT_K_PER_S * span.durationS()));
        return Math.hypot(
                Math.hypot(unseenK, changeK.standardUncertainty()),
                Math.min(instruments.thermometerK(), UNFOLLOWED_SHARE * Math.abs(changeK.value())));
    }
}
