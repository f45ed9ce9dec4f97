package org.flowverifier.metrology.rateofrise.internal;

import java.util.Optional;
import org.flowverifier.metrology.rateofrise.FlowEstimate;
import org.flowverifier.metrology.uncertainty.Budget;

/**
 * A fill's estimate, with what else its fit found.
 *
 * @param wander absent if there is no flow
 * @param viscousShare by how much the flow was raised for the fall in pressure along the tube
 * @param unsteadiness the evidence of a step or a trend that made it invalid, as the square of a number of standard deviations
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

    /** Infinite if there is no flow. */
    public double expandedShare() {
        return flow().map(Budget::relativeExpandedUncertainty).orElse(Double.POSITIVE_INFINITY);
    }
}
