package org.flowverifier.metrology.rateofrise;

import java.util.stream.IntStream;
import org.flowverifier.metrology.gas.Gas;
import org.flowverifier.metrology.gas.GasState;
import org.flowverifier.metrology.rateofrise.internal.FillAnalysis;
import org.flowverifier.metrology.rateofrise.internal.Strictness;
import org.flowverifier.metrology.rateofrise.internal.Terms;
import org.flowverifier.metrology.rateofrise.internal.ViscousDrop;
import org.flowverifier.metrology.rateofrise.internal.WallEvidence;
import org.flowverifier.metrology.uncertainty.Budget;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.uncertainty.LineFit;
import org.flowverifier.metrology.units.Constants;

/**
 * The one estimator of rate of rise, for live runs and logs: the amount of gas from its equation of state and the vessel's
 * heating, a line through it, less the leak.
 *
 * @param maxLeakShare the largest leak that is subtracted, as a share of the flow
 */
public record FlowEstimator(Gas gas, Vessel vessel, Instruments instruments, double maxLeakShare, Fittings fittings) {
    /** Fewer points cannot show whether a flow is steady. */
    public static final int FEWEST_POINTS = 6;

    private static final int MOST_POINTS = 1024;
    /** A term this small beside the rest adds 0.5 % to the combined uncertainty. */
    private static final double NEGLIGIBLE_SHARE = 0.1;

    /** The same, for another vessel. */
    public FlowEstimator in(Vessel other) {
        return new FlowEstimator(gas, other, instruments, maxLeakShare, fittings);
    }

    /** All that fills: the vessel, and any stray volume. */
    public double filledM3() {
        return vessel.volumeM3().value() + fittings.strayM3().value();
    }

    /** Only the vessel's share of the flow heats it. */
    public Heating heating(GasState state, double flowMolPerS) {
        return vessel.heating(gas, state, flowMolPerS * vessel.volumeM3().value() / filledM3());
    }

    /** The leak in mol/s, from readings of the shut vessel at rest. Needs {@link #FEWEST_POINTS}. */
    public Estimate leak(Trace readings) {
        Trace points = readings.condensed(MOST_POINTS);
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

    /** A fill from vacuum soon raises the pressure, and with it the speed at which the gas spreads along a tube. */
    private double levellingS(GasState start, double flowMolPerS) {
        ViscousDrop drop = ViscousDrop.of(vessel, gas, start.temperatureK());
        double ratePaPerS = flowMolPerS * Constants.GAS_CONSTANT_J_PER_MOL_K * start.temperatureK() / filledM3();
        return Math.min(drop.settlingS(start.pressurePa()), Math.sqrt(2 * drop.resistancePaS() / ratePaPerS));
    }

    /** How long shut-in gas takes to come to rest: at the wall's temperature, and at one pressure all along a tube. */
    public double restTimeS(double pressurePa, double wallK) {
        return instruments.valveSettlingTimeS()
                + Math.max(
                        heating(gas.at(pressurePa, wallK), 0).restSettlingTimeS(),
                        ViscousDrop.of(vessel, gas, wallK).settlingS(pressurePa));
    }

    /** The flow of an MFC, which should be steady within the rig's uncertainty but for its wander. */
    public FlowEstimate estimate(Fill fill, Estimate leakMolPerS) {
        return new FillAnalysis(this, Strictness.RUN, WallEvidence.NONE)
                .of(fill, leakMolPerS)
                .estimate();
    }

    public static FlowEstimate noRise() {
        return FlowEstimate.none(
                "There is no steady rise: the pressure does not climb clear of its noise. Check the gas supply and the inlet valve.");
    }

    /** As if the gas were at the wall's temperature. */
    double[] densitiesMolPerM3(Trace points) {
        return IntStream.range(0, points.size())
                .mapToDouble(i -> state(points.pressurePa(i), points.wallK(i)).densityMolPerM3())
                .toArray();
    }

    private GasState state(double readingPa, double wallK) {
        return gas.at(fittings.truePa(gas, readingPa, wallK), wallK);
    }
}
