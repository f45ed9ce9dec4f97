package org.flowverifier.metrology.rateofrise.internal;

import java.util.List;
import org.flowverifier.metrology.rateofrise.FlowEstimate;
import org.flowverifier.metrology.uncertainty.Budget;

/** The limits on how unsteady the readings may be and still give a valid result. */
public enum Strictness {
    /** A run of the verifier on an MFC, whose flow should be steady within the rig's uncertainty. */
    RUN(0, 0.005, 0.02),
    /** A third-party log from an unknown gauge, possibly of a leak. Slight curvature only widens the uncertainty. */
    LOG(0.01, 0.03, 0.2);

    /**
     * The fraction by which the flow in a quarter of the span may always differ from the mean, however small the rig's
     * uncertainty is.
     */
    final double departureShare;
    /**
     * The largest relative standard deviation of the flow, averaged over a second or more, that counts as wander and
     * not as a fault.
     */
    final double wanderShare;

    private final double widestExpanded;

    Strictness(double departureShare, double wanderShare, double widestExpanded) {
        this.departureShare = departureShare;
        this.wanderShare = wanderShare;
        this.widestExpanded = widestExpanded;
    }

    /** Replaces the estimate's budget, and marks the estimate invalid if the uncertainty is too large to be useful. */
    public FlowEstimate withFlow(FlowEstimate estimate, Budget flow) {
        return new FlowEstimate(
                estimate.withFlow(flow).figures(),
                estimate.problems().isEmpty() && !(flow.relativeExpandedUncertainty() < widestExpanded)
                        ? List.of(flow.tooWide())
                        : estimate.problems(),
                estimate.warnings());
    }
}
