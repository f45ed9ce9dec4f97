package org.flowverifier.metrology.rateofrise.internal;

import java.util.Optional;
import org.flowverifier.metrology.rateofrise.FlowEstimator;
import org.flowverifier.metrology.rateofrise.Tube;
import org.flowverifier.metrology.rateofrise.Vessel;
import org.flowverifier.metrology.uncertainty.Estimate;

/**
 * A bound on the share of the flow that sticks to the wall. No isotherm is known, so nothing is corrected.
 *
 * <p>Sites that fill quickly take less as the pressure grows, which bends the ramp upward. The bend is measured as an amount for
 * each factor e in pressure, and the loss that follows is the standard uncertainty. So the interval covers an isotherm as straight
 * as the square root. Sites that fill slowly show as a sag after the fill. They also take more as the fill goes on, which hides some
 * of the bend, so the sag counts once more for each time that the mean pressure holds the rise.
 *
 * @param share the standard uncertainty, as a share of the flow
 * @param assumed whether the readings could not show the effect, so that it is the usual size for a polar gas
 */
record Adsorption(double share, boolean assumed) {
    static final Adsorption NONE = new Adsorption(0, false);

    /** 1e19 molecules on a square metre. */
    private static final double MONOLAYER_MOL_PER_M2 = 1.66e-5;
    /** In monolayers for each factor e in pressure: what a polar gas is assumed to leave, and the most that any wall takes. */
    private static final double ASSUMED_MONOLAYERS = 0.5;

    private static final double MOST_MONOLAYERS = 5;
    /** Of the assumed loss. An uptake that is at once and in proportion to the pressure passes for volume in any run. */
    private static final double INVISIBLE_SHARE = 0.2;
    /** A wall takes at least this long over its largest uptake, or it would be done before the sag is read. */
    private static final double FASTEST_UPTAKE_S = 20;

    private static final double MOST_LEVERAGE = 5;
    /** Fittings and corners, beside a sphere of the same volume. */
    private static final double CHAMBER_AREA_FACTOR = 1.5;

    /**
     * @param bendMol the uptake for each factor e in pressure that the ramp shows; absent where heating hides it
     * @param clearMol the same, as far as it stands clear of its noise and is put down to the wall
     * @param sharePerMol the loss, as a share of the flow, for each mole of that uptake
     * @param leverage the mean pressure over the rise
     */
    record Ramp(Optional<Estimate> bendMol, double clearMol, double sharePerMol, double leverage, double flowMolPerS) {}

    static Adsorption of(FlowEstimator estimator, WallEvidence wall, Ramp ramp) {
        double sagFactor = (1 + Math.min(MOST_LEVERAGE, ramp.leverage)) / ramp.flowMolPerS;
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

    /** The uptake for each factor e in pressure that is assumed of a polar gas, as a standard uncertainty. */
    static double assumedMol(Vessel vessel) {
        return ASSUMED_MONOLAYERS * monolayerMol(vessel);
    }

    /** A larger uptake than this is something else. */
    static double mostMol(Vessel vessel) {
        return MOST_MONOLAYERS * monolayerMol(vessel);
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
