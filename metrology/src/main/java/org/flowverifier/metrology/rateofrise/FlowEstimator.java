package org.flowverifier.metrology.rateofrise;

import java.util.stream.IntStream;
import org.flowverifier.metrology.gas.Gas;
import org.flowverifier.metrology.gas.GasState;
import org.flowverifier.metrology.rateofrise.internal.AdsorptionEvidence;
import org.flowverifier.metrology.rateofrise.internal.FillAnalysis;
import org.flowverifier.metrology.rateofrise.internal.Strictness;
import org.flowverifier.metrology.rateofrise.internal.Terms;
import org.flowverifier.metrology.rateofrise.internal.ViscousDrop;
import org.flowverifier.metrology.uncertainty.Budget;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.uncertainty.LineFit;
import org.flowverifier.metrology.units.Constants;

/**
 * Estimates the rate-of-rise flow, for both live runs and logs. It computes the amount of gas from the equation of
 * state and the vessel's heating model, fits a line to it, and subtracts the leak.
 *
 * @param maxLeakShare the largest leak that may be subtracted, as a fraction of the flow
 */
public record FlowEstimator(Gas gas, Vessel vessel, Instruments instruments, double maxLeakShare, Fittings fittings) {
    /** Fewer points cannot show whether a flow is steady. */
    public static final int FEWEST_POINTS = 6;

    private static final int MAX_POINTS = 1024;
    /** A term that is this fraction of the rest adds only 0.5 % to the combined uncertainty. */
    private static final double NEGLIGIBLE_SHARE = 0.1;

    /** The same estimator, for another vessel. */
    public FlowEstimator in(Vessel other) {
        return new FlowEstimator(gas, other, instruments, maxLeakShare, fittings);
    }

    /** The total volume that fills: the vessel plus any stray volume. */
    public double filledM3() {
        return vessel.volumeM3().value() + fittings.strayM3().value();
    }

    /** The heating model for this flow. Only the part of the flow that enters the vessel heats its gas. */
    public Heating heating(GasState state, double flowMolPerS) {
        return vessel.heating(gas, state, flowMolPerS * vessel.volumeM3().value() / filledM3());
    }

    /** The leak in mol/s, from readings of the closed vessel at rest. Requires {@link #FEWEST_POINTS} readings. */
    public Estimate leak(Trace readings) {
        Trace points = readings.condensed(MAX_POINTS);
        return LineFit.correlated(points.timesS(), densitiesMolPerM3(points))
                .slope()
                .times(vessel.volumeM3().value());
    }

    /** Whether a longer leak check could no longer lower the uncertainty of this flow. */
    public boolean isKnownWellEnough(Estimate leak, double flowMolPerS, double wallK) {
        double fixed = Math.hypot(
                Math.hypot(vessel.volumeM3().relativeUncertainty(), instruments.gaugeRelative()),
                Math.hypot(instruments.thermometerK(), instruments.thermalModelK()) / wallK);
        return leak.standardUncertainty() <= NEGLIGIBLE_SHARE * fixed * flowMolPerS;
    }

    /** Whether a longer fill could no longer lower the uncertainty of this flow. */
    public boolean isKnownWellEnough(Budget flow) {
        double fixed = flow.without(Terms.FIT, Terms.WANDER, Terms.GAUGE_OFFSET, Terms.RESOLUTION, Terms.WALL_DRIFT)
                .standardUncertainty();
        return flow.standardUncertainty() <= Math.hypot(fixed, NEGLIGIBLE_SHARE * fixed);
    }

    /** How long after the inlet opens the fit may begin. */
    public double settlingTimeS(GasState start, double flowMolPerS) {
        return instruments.valveSettlingTimeS()
                + Math.max(heating(start, flowMolPerS).fillSettlingTimeS(), levellingS(start, flowMolPerS));
    }

    /**
     * The time for the pressure profile along a tube to settle. A fill from vacuum soon raises the pressure, which
     * speeds this up.
     */
    private double levellingS(GasState start, double flowMolPerS) {
        ViscousDrop drop = ViscousDrop.of(vessel, gas, start.temperatureK());
        double ratePaPerS = flowMolPerS * Constants.GAS_CONSTANT_J_PER_MOL_K * start.temperatureK() / filledM3();
        return Math.min(drop.settlingS(start.pressurePa()), Math.sqrt(2 * drop.resistancePaS() / ratePaPerS));
    }

    /** How long the gas in the closed vessel takes to reach the wall's temperature and a uniform pressure. */
    public double restTimeS(double pressurePa, double wallK) {
        return instruments.valveSettlingTimeS()
                + Math.max(
                        heating(gas.at(pressurePa, wallK), 0).restSettlingTimeS(),
                        ViscousDrop.of(vessel, gas, wallK).settlingS(pressurePa));
    }

    /** Estimates the flow of an MFC. Apart from random wander, it must be steady within the rig's uncertainty. */
    public FlowEstimate estimate(Fill fill, Estimate leakMolPerS) {
        return new FillAnalysis(this, Strictness.RUN, AdsorptionEvidence.NONE)
                .of(fill, leakMolPerS)
                .estimate();
    }

    public static FlowEstimate noRise() {
        return FlowEstimate.none(
                "There is no steady rise: the pressure does not rise significantly above its noise. Check the gas supply and the inlet valve.");
    }

    /** The densities, computed as if the gas were at the wall's temperature. */
    double[] densitiesMolPerM3(Trace points) {
        return IntStream.range(0, points.size())
                .mapToDouble(i -> state(points.pressurePa(i), points.wallK(i)).densityMolPerM3())
                .toArray();
    }

    private GasState state(double readingPa, double wallK) {
        return gas.at(fittings.truePa(gas, readingPa, wallK), wallK);
    }
}
