package org.flowverifier.metrology.rateofrise.internal;

import org.flowverifier.metrology.gas.GasState;
import org.flowverifier.metrology.rateofrise.Chamber;
import org.flowverifier.metrology.rateofrise.FlowEstimator;
import org.flowverifier.metrology.rateofrise.RiseCurve;
import org.flowverifier.metrology.rateofrise.Trace;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.units.Constants;

/**
 * Bounds the gas's temperature rise in a chamber that has no calibration curve. The rise lies between zero and the
 * value for conduction alone in a sphere, which is the shape that cools least. The flow is corrected by half of that
 * bound, and the uncertainty covers the whole range.
 */
public final class TemperatureRiseBound {
    private TemperatureRiseBound() {}

    /** {@code flowMolPerS} is the uncorrected flow, computed as if the gas were at the wall's temperature. */
    public static Chamber of(FlowEstimator estimator, Trace fill, double flowMolPerS) {
        Estimate volumeM3 = estimator.vessel().volumeM3();
        GasState state = estimator.gas().at(fill.meanPressurePa(), fill.meanWallK());
        double radiusM = Math.cbrt(3 * volumeM3.value() / (4 * Math.PI));
        double heatW = flowMolPerS * Constants.GAS_CONSTANT_J_PER_MOL_K * state.temperatureK() * state.responsivity();
        double steadyK = heatW / (20 * Math.PI * radiusM * estimator.gas().conductivityWPerMK(state));
        // In the worst case all of the gas warms by that much within the span, and not only the gas that entered.
        // However, no fill heats the gas more than an adiabatic one.
        double endPa = fill.pressurePa(fill.size() - 1);
        double leverage = Math.max(1, Math.abs(endPa / (endPa - fill.pressurePa(0))));
        double boundK =
                Math.min(steadyK * leverage, state.temperatureK() * (state.cpJPerMolK() / state.cvJPerMolK() - 1));
        return new Chamber(volumeM3, new RiseCurve.Fixed(Estimate.of(boundK / 2, boundK / Math.sqrt(12)), 0));
    }
}
