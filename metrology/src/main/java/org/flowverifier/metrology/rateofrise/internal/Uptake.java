package org.flowverifier.metrology.rateofrise.internal;

/**
 * The upward bend of a ramp, as the gas that the wall would take for each factor e in pressure. A higher span of the same fill is too
 * short to show it, and is no freer of it for that.
 *
 * @param byWall whether it is put down to the wall. If not, it may as well be a flow that grows
 */
public record Uptake(double mol, boolean byWall) {
    static final Uptake NONE = new Uptake(0, false);

    Uptake orLarger(Uptake other) {
        return new Uptake(Math.max(mol, other.mol), byWall || other.byWall);
    }
}
