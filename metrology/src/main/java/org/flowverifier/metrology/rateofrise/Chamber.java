package org.flowverifier.metrology.rateofrise;

import java.util.Map;
import java.util.Optional;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.gas.Gas;
import org.flowverifier.metrology.gas.GasState;
import org.flowverifier.metrology.rateofrise.internal.Terms;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.uncertainty.Series;
import org.flowverifier.metrology.units.Constants;

/**
 * A compact vessel. There is no closed form for its gas's temperature rise, so that comes from a curve against flow.
 */
public record Chamber(Estimate volumeM3, RiseCurve curve) implements Vessel {
    /** How much the temperature rise may vary during a fill, as a fraction of itself. */
    private static final double WANDERING_SHARE = 0.1;

    /** The gas's settling time in the paper by Zhang et al. (see {@link RiseCurve#ZHANG}). */
    private static final double SETTLING_S = 0.6;

    private static final double REST_TIME_CONSTANTS = 9;
    /** The starting pressure for each flow, from Table 1 of that paper. */
    private static final double[] FLOWS_SCCM = {5, 25, 150, 225, 275, 325, 750, 1350, 1950, 2850};

    private static final double[] START_PRESSURES_PA = {
        66.7, 124.0, 346.6, 367.3, 411.6, 484.0, 832.2, 1363.4, 1909.2, 2643.8
    };

    /** The pressure at which a fill with this flow starts. */
    public static double startPressurePa(double flowMolPerS) {
        return Series.interpolated(FLOWS_SCCM, START_PRESSURES_PA, flowMolPerS / Constants.MOL_PER_S_PER_SCCM);
    }

    @Override
    public Chamber withVolume(Estimate otherM3) {
        return new Chamber(otherM3, curve);
    }

    @Override
    public Heating heating(Gas gas, GasState state, double flowMolPerS) {
        return new FromCurve(this, gas, state, flowMolPerS);
    }

    private record FromCurve(Chamber chamber, Gas gas, GasState state, double flowMolPerS) implements Heating {
        @Override
        public double steadyTemperatureK() {
            return state.temperatureK() + chamber.curve.riseK(flowMolPerS).value();
        }

        @Override
        public double temperatureK(double elapsedS, double startAmountMol) {
            return steadyTemperatureK();
        }

        @Override
        public double fillSettlingTimeS() {
            return SETTLING_S;
        }

        /** The settling time by conduction alone, in a sphere of the same volume. Convection only shortens it. */
        @Override
        public double restSettlingTimeS() {
            double radiusM = Math.cbrt(3 * chamber.volumeM3.value() / (4 * Math.PI));
            return REST_TIME_CONSTANTS
                    * state.densityMolPerM3()
                    * state.cvJPerMolK()
                    * radiusM
                    * radiusM
                    / (Math.PI * Math.PI * gas.conductivityWPerMK(state));
        }

        @Override
        public Map<String, Double> uncertaintiesK(Instruments instruments) {
            return Map.of(
                    Terms.TEMPERATURE_RISE, chamber.curve.riseK(flowMolPerS).standardUncertainty());
        }

        @Override
        public double wanderK() {
            return chamber.curve.wanderK()
                    + WANDERING_SHARE
                            * Math.abs(chamber.curve.riseK(flowMolPerS).value());
        }

        @Override
        public Optional<String> objection() {
            return chamber.curve.covers(flowMolPerS)
                    ? Optional.empty()
                    : Optional.of("The gas's temperature rise is not known at "
                            + Words.digits(flowMolPerS / Constants.MOL_PER_S_PER_SCCM, 3)
                            + " sccm, which is outside its curve. Check the MFC, or measure with --relax.");
        }
    }
}
