package org.flowverifier.metrology.acoustic.internal;

import java.util.Optional;
import org.flowverifier.metrology.uncertainty.Budget;

/** Decides from the readings so far when each part of a settled measurement may end. */
public interface SettledPlan {
    /** Long enough to measure a drift, and to time the flow's start or stop. */
    double SHORTEST_S = 20;

    boolean hasRestedBefore(SettledRun soFar);

    boolean hasFlowedEnough(SettledRun soFar);

    boolean hasRestedAfter(SettledRun soFar);

    /** A warning if the finished run missed a target that the user asked for. It says what the rig can reach. */
    Optional<String> shortfall(Budget flow);
}
