package org.flowverifier.metrology.rateofrise.internal;

import java.util.Optional;
import org.flowverifier.metrology.rateofrise.FlowEstimator;
import org.flowverifier.metrology.rateofrise.Tube;
import org.flowverifier.metrology.rateofrise.Vessel;
import org.flowverifier.metrology.uncertainty.Estimate;

/**
 * An uncertainty term for the fraction of the flow that adsorbs on the wall. The isotherm is not known, so no
 * correction is made.
 *
 * <p>Fast sites adsorb less per pascal as the pressure rises, which curves the ramp upward. That curvature is expressed
 * as an uptake per factor of e in pressure, and the resulting loss is taken as the standard uncertainty. The interval
 * then covers isotherms as nearly linear as a square root.
 *
 * <p>Slow sites cause the pressure to sag after the fill. They also adsorb more as the fill proceeds, which hides some
 * of the curvature. The sag is therefore multiplied by one plus the ratio of the mean pressure to the pressure rise.
 *
 * @param share the standard uncertainty, as a fraction of the flow
 * @param assumed whether the readings could not reveal the effect, so that a typical size for a polar gas was used
 */
record Adsorption(double share, boolean assumed) {
    /** A monolayer has about 1e19 molecules per square metre. */
    private static final double MONOLAYER_MOL_PER_M2 = 1.66e-5;
    /**
     * In monolayers per factor of e in pressure: the uptake assumed for a polar gas, and the largest plausible uptake.
     */
    private static final double ASSUMED_MONOLAYERS = 0.5;

    private static final double MAX_MONOLAYERS = 5;
    /**
     * This fraction of the assumed loss is always counted. An instant uptake that is proportional to the pressure looks
     * like extra volume, so no run can detect it.
     */
    private static final double INVISIBLE_SHARE = 0.2;
    /** The largest uptake must take at least this long, or it would be complete before the sag is measured. */
    private static final double FASTEST_UPTAKE_S = 20;

    private static final double MAX_LEVERAGE = 5;
    /** A chamber's surface area, with its fittings and corners, relative to a sphere of the same volume. */
    private static final double CHAMBER_AREA_FACTOR = 1.5;

    /**
     * @param bendMol the uptake per factor of e in pressure, from the ramp's curvature; absent if the gas's heating
     *     hides it
     * @param clearMol the same uptake if it is significant and attributed to the wall, and otherwise 0
     * @param sharePerMol the loss, as a fraction of the flow, per mole of that uptake
     * @param leverage the ratio of the mean pressure to the pressure rise
     */
    record Ramp(Optional<Estimate> bendMol, double clearMol, double sharePerMol, double leverage, double flowMolPerS) {}

    static Adsorption of(FlowEstimator estimator, AdsorptionEvidence wall, Ramp ramp) {
        double sagFactor = (1 + Math.min(MAX_LEVERAGE, ramp.leverage)) / ramp.flowMolPerS;
        Estimate bend = ramp.bendMol.orElse(Estimate.of(0, 0)).times(ramp.sharePerMol);
        Estimate sag = wall.sagMolPerS().orElse(Estimate.of(0, 0)).times(sagFactor);
        double seen = ramp.clearMol * ramp.sharePerMol + (wall.sagging() ? sag.value() : 0);
        boolean polar = estimator.gas().isPolar();
        if (!polar && !wall.showsAdsorption() && seen == 0) {
            return new Adsorption(seen, false);
        }
        double usual = assumedMol(estimator.vessel()) * ramp.sharePerMol;
        double found = Math.max(seen, Math.max(0, bend.value()) + Math.max(0, sag.value()));
        double noise = Math.hypot(bend.standardUncertainty(), sag.standardUncertainty());
        boolean shown = ramp.bendMol.isPresent() && wall.sagMolPerS().isPresent() && noise < usual;
        if (shown) {
            return new Adsorption(Math.hypot(Math.hypot(found, noise), polar ? INVISIBLE_SHARE * usual : 0), false);
        }
        return new Adsorption(Math.max(seen, usual), polar && usual > seen);
    }

    /** The uptake per factor of e in pressure that is assumed for a polar gas, as a standard uncertainty. */
    static double assumedMol(Vessel vessel) {
        return ASSUMED_MONOLAYERS * monolayerMol(vessel);
    }

    /** The largest plausible uptake. A larger apparent one has another cause. */
    static double mostMol(Vessel vessel) {
        return MAX_MONOLAYERS * monolayerMol(vessel);
    }

    static double fastestMolPerS(Vessel vessel) {
        return mostMol(vessel) / FASTEST_UPTAKE_S;
    }

    private static double monolayerMol(Vessel vessel) {
        double volumeM3 = vessel.volumeM3().value();
        return MONOLAYER_MOL_PER_M2
                * (vessel instanceof Tube tube
                        ? 2 * volumeM3 / tube.radiusM()
                        : CHAMBER_AREA_FACTOR * Math.cbrt(36 * Math.PI * volumeM3 * volumeM3));
    }
}
