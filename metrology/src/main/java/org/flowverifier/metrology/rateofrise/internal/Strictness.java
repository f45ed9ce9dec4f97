package org.flowverifier.metrology.rateofrise.internal;

import java.util.List;
import org.flowverifier.metrology.rateofrise.FlowEstimate;
import org.flowverifier.metrology.uncertainty.Budget;

/** How far from one steady flow the readings may be, and still give a result. */
public enum Strictness {
    /** The box's own run on an MFC, which should be steady within the rig's uncertainty. */
    RUN(0, 0.005, 0.02),
    /** Somebody else's log, of a leak perhaps, from an unknown gauge. A small bend widens the uncertainty. */
    LOG(0.01, 0.03, 0.2);

    /** By how much the flow in a quarter of the span may differ from the whole, however good the rig is. */
    final double departureShare;
    /** The largest standard deviation of the flow, over a second or more, that is wander and not a fault. */
    final double wanderShare;

    private final double widestExpanded;

    Strictness(double departureShare, double wanderShare, double widestExpanded) {
        this.departureShare = departureShare;
        this.wanderShare = wanderShare;
        this.widestExpanded = widestExpanded;
    }

    /** The estimate with another budget. It is invalid if that is too wide for any use. */
    public FlowEstimate withFlow(FlowEstimate estimate, Budget flow) {
        return new FlowEstimate(
                estimate.withFlow(flow).figures(),
                estimate.problems().isEmpty() && !(flow.relativeExpandedUncertainty() < widestExpanded)
                        ? List.of(flow.tooWide())
                        : estimate.problems(),
                estimate.warnings());
    }
}
