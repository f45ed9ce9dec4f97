package org.flowverifier.metrology.rateofrise.internal;

import java.util.Optional;
import org.flowverifier.metrology.rateofrise.FlowEstimate;
import org.flowverifier.metrology.uncertainty.Budget;

/**
 * The flow estimate for one fill, with the fit's other findings.
 *
 * @param wander the flow's random fluctuation; absent if there is no flow
 * @param viscousShare the fraction by which the flow was raised to correct for the pressure drop along the tube
 * @param unsteadiness the significance of the step or trend that invalidated the fill, in squared standard deviations;
 *     0 if there is none
 */
public record FillResult(
        FlowEstimate estimate, Optional<Wander> wander, double viscousShare, double unsteadiness, Uptake uptake) {
    public static FillResult none(FlowEstimate estimate) {
        return new FillResult(estimate, Optional.empty(), 0, 0, Uptake.NONE);
    }

    public boolean isValid() {
        return estimate.problems().isEmpty();
    }

    public Optional<Budget> flow() {
        return estimate.figures().map(FlowEstimate.Figures::flow);
    }

    public FillResult with(FlowEstimate other) {
        return new FillResult(other, wander, viscousShare, unsteadiness, uptake);
    }

    public FillResult withWarning(String warning) {
        return with(estimate.withWarning(warning));
    }

    /** The relative expanded uncertainty; infinite if there is no flow. */
    public double expandedShare() {
        return flow().map(Budget::relativeExpandedUncertainty).orElse(Double.POSITIVE_INFINITY);
    }
}
