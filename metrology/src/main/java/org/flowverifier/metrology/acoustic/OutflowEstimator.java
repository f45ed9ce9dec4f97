package org.flowverifier.metrology.acoustic;

import java.util.List;
import java.util.Optional;
import org.flowverifier.metrology.acoustic.internal.ModeRun;
import org.flowverifier.metrology.acoustic.internal.OutflowReport;
import org.flowverifier.metrology.acoustic.internal.SettledPlan;
import org.flowverifier.metrology.acoustic.internal.SettledRun;
import org.flowverifier.metrology.uncertainty.Estimate;

/**
 * Estimates the acoustic method's flow, for both live runs and logs. It computes the amount of gas from the pressure and
 * the frequency, and either fits a line to it or compares its values at rest.
 *
 * @param leakMolPerS the tank's known leak, positive outward
 */
public record OutflowEstimator(Resonator resonator, TankBudget budget, Estimate leakMolPerS, double maxLeakShare) {
    public static Outflow noFall() {
        return Outflow.none(
                "No steady fall: the amount of gas does not fall by significantly more than its noise. Check the outlet valve and the line after it. If this is a log, check it for stray readings.");
    }

    /** From the resonator's mode alone. An unregulated flow need not be steady, and is reported as its mean. */
    public Outflow estimate(BlowDown run, boolean regulated) {
        return whileFlowing(List.of(new ModeRun(resonator.mode(), run)), regulated)
                .outflow();
    }

    /** Like {@link #estimate}, from any of the tank's modes. Their disagreement sizes the term for temperature gradients. */
    public OutflowReport whileFlowing(List<ModeRun> modes, boolean regulated) {
        return new FlowingEstimator(this).estimate(modes, regulated);
    }

    /** From the amounts of gas at rest before and after the flow. */
    public OutflowReport settled(SettledRun run, boolean regulated) {
        return new SettledEstimator(this).estimate(run, regulated);
    }

    /** The target is a relative expanded uncertainty. Without one, the plan aims near the best that the rig can do. */
    public SettledPlan plan(Optional<Double> target) {
        return new SettledPlanner(this, target);
    }

    /**
     * Finds the largest flow and its rests in a log without valve states.
     *
     * @param whole has each mode's whole log as its flowing part. The resonator's mode must be among them
     */
    public Optional<SettledRun> findSettled(SettledRun whole) {
        return whole.modes().stream()
                .filter(one -> one.mode().equals(resonator.mode()))
                .findFirst()
                .flatMap(guide -> SettledLogs.find(resonator, guide.run().flowing(), whole));
    }

    /** Cuts each mode's whole log, which is its flowing part, to the spans that {@link BlowDown#find} found for one of them. */
    public static List<ModeRun> cutLike(BlowDown found, List<ModeRun> wholeLogs) {
        return wholeLogs.stream()
                .map(one -> new ModeRun(
                        one.mode(),
                        new BlowDown(
                                one.run().flowing().during(found.before()),
                                one.run().flowing().during(found.flowing()),
                                one.run().flowing().during(found.after()),
                                false)))
                .toList();
    }
}
