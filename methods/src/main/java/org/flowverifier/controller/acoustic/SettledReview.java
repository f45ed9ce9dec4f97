package org.flowverifier.controller.acoustic;

import java.util.function.Supplier;
import org.flowverifier.controller.loop.Sample;
import org.flowverifier.controller.procedure.internal.EnoughReadings;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.acoustic.internal.SettledPlan;
import org.flowverifier.metrology.acoustic.internal.SettledRun;

/**
 * Follows a settled measurement on the estimator's thread, and tells the sequence when a rest or the flow may end.
 */
final class SettledReview {
    /** Each review fits the readings again, so reviews are at least this far apart. */
    private static final double SHORTEST_INTERVAL_S = 2;

    /** A share of the stage so far. Reviews become rarer as a stage goes on. */
    private static final double INTERVAL_SHARE = 0.05;

    private final SettledPlan plan;
    private final Supplier<SettledRun> soFar;

    private final EnoughReadings enough = new EnoughReadings();

    private String stage = "";
    private double enteredS;
    private double dueS;

    SettledReview(SettledPlan plan, Supplier<SettledRun> soFar) {
        this.plan = plan;
        this.soFar = soFar;
    }

    /** Called on the estimator's thread, after each reading has been stored. */
    void follow(String current, double nowS) {
        if (!current.equals(stage)) {
            stage = current;
            enteredS = nowS;
            dueS = nowS + SettledPlan.SHORTEST_S;
        } else if (nowS >= dueS && !enough.wasFoundAfter(enteredS)) {
            dueS = nowS + Math.max(SHORTEST_INTERVAL_S, INTERVAL_SHARE * (nowS - enteredS));
            if (mayEnd()) {
                enough.foundAt(nowS);
            }
        }
    }

    /** The exit condition of a state. */
    boolean isEnough(Sample sample, double elapsedS) {
        return enough.mayEnd(sample.timeS() - elapsedS, sample.timeS());
    }

    private boolean mayEnd() {
        try {
            if (stage.equals(TankStage.REST_BEFORE.label)) {
                return plan.hasRestedBefore(soFar.get());
            } else if (stage.equals(TankStage.FLOW.label)) {
                return plan.hasFlowedEnough(soFar.get());
            }
            return stage.equals(TankStage.REST_AFTER.label) && plan.hasRestedAfter(soFar.get());
        } catch (InputException unusable) {
            // Waiting cannot mend such readings, and the final analysis will name the cause.
            return true;
        }
    }
}
