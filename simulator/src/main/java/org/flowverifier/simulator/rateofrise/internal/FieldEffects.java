package org.flowverifier.simulator.rateofrise.internal;

import java.util.Optional;

/**
 * The imperfections of a real rate-of-rise rig. Each is absent at zero.
 *
 * @param first how the gas spreads along the first tube; absent if it does so at once
 * @param whole the same, with the partition valve open
 * @param wanderShare the standard deviation of the MFC's flow, over its mean
 * @param wanderS the correlation time of the flow's wander
 * @param polarCoverage the monolayers of a polar gas that the wall holds at 1 kPa
 * @param otherCoverage the same, of any other gas
 * @param openingS the delay from the command until a valve is open
 * @param shuttingS the delay from the command until it is shut
 * @param gaugeStepPa the gauge reports multiples of this
 */
public record FieldEffects(
        Optional<Layout> first,
        Optional<Layout> whole,
        double wanderShare,
        double wanderS,
        double polarCoverage,
        double otherCoverage,
        double openingS,
        double shuttingS,
        double gaugeStepPa) {
    public static final FieldEffects NONE = new FieldEffects(Optional.empty(), Optional.empty(), 0, 1, 0, 0, 0, 0, 0);

    /** A number of parallel tubes, with the gauge at a share of their length from the inlet. */
    public record Layout(int parallel, double gaugeShare) {}
}
