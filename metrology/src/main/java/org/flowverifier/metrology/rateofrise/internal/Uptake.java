package org.flowverifier.metrology.rateofrise.internal;

/**
 * The upward curvature of a ramp, expressed as the gas that the wall would adsorb per factor of e in pressure. It is
 * carried over to shorter spans of the same fill, which are equally affected but too short to reveal it.
 *
 * @param byWall whether the curvature is attributed to adsorption. If not, it may equally be a rising flow
 */
public record Uptake(double mol, boolean byWall) {
    static final Uptake NONE = new Uptake(0, false);

    Uptake orLarger(Uptake other) {
        return new Uptake(Math.max(mol, other.mol), byWall || other.byWall);
    }
}
