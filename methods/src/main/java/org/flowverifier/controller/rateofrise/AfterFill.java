package org.flowverifier.controller.rateofrise;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.flowverifier.controller.loop.FaultException;
import org.flowverifier.controller.loop.Sample;
import org.flowverifier.controller.procedure.Steps;
import org.flowverifier.controller.procedure.Steps.Step;
import org.flowverifier.controller.rateofrise.Stage.Setting;
import org.flowverifier.metrology.Words;

/** The steps that check, once the fill is over, what the flow rests on: that the leak has not changed, and that the partition moves. */
final class AfterFill {

    /** A long fill ends at a high pressure, where the thermometers' noise counts for more. */
    private static final double LONGEST_RECHECK_SHARE = 0.05;
    /** A smaller step, as a share of the pressure, could be the gas settling. */
    private static final double TELLING_STEP_SHARE = 0.05;

    private final KnownRig known;
    private final VesselSteps make;
    private final Plan plan;
    private double levelPa;
    private double levelS;
    private double shutS;
    private double shutPa;
    private double risePa;

    AfterFill(KnownRig known, VesselSteps make, Plan plan) {
        this.known = known;
        this.make = make;
        this.plan = plan;
    }

    /** For the first leak check, when both sides of the partition are level. */
    Step<Setting> notingLevel(Step<Setting> step) {
        return new Step<>(step.stage(), first -> {
            levelPa = first.pressurePa();
            levelS = first.timeS();
            return step.start().apply(first);
        });
    }

    /** For the last fill. */
    Step<Setting> notingEnd(Step<Setting> fill) {
        return new Step<>(fill.stage(), first -> {
            Steps.Action action = fill.start().apply(first);
            return (sample, elapsedS) -> {
                shutS = sample.timeS();
                risePa = sample.pressurePa() - first.pressurePa();
                shutPa = sample.pressurePa();
                return action.isDone(sample, elapsedS);
            };
        });
    }

    List<Step<Setting>> recheck() {
        Setting settle = Stage.SETTLE.withPartition(plan.partitionOpen());
        ToDoubleFunction<Sample> restedS = first -> shutS + restS(first);
        return List.of(
                // A chamber's time to rest is that of still gas, and a real one is several times quicker.
                known.rig.isChamber() ? make.untilAdvised(settle, restedS) : make.until(settle, restedS),
                holding(make.leakRecheck(
                        Stage.LEAK_RECHECK.withPartition(plan.partitionOpen()),
                        () -> Math.max(plan.longestLeakCheckS(), LONGEST_RECHECK_SHARE * (shutS - levelS)),
                        plan.ratePaPerS())));
    }

    /** None without a partition. */
    List<Step<Setting>> partitionCheck() {
        List<Step<Setting>> steps = new ArrayList<>();
        if (known.rig.hasPartition()) {
            if (plan.partitionOpen()) {
                steps.add(new Step<>(Stage.PUMP_OUT.withPartition(false), first -> {
                    levelPa = first.pressurePa();
                    return make.pump(
                                    Stage.PUMP_OUT.withPartition(false),
                                    Math.max(known.rig.basePressurePa(), levelPa / 2))
                            .start()
                            .apply(first);
                }));
                steps.add(make.until(Stage.SETTLE.withPartition(false), first -> first.timeS() + restS(first)));
            }
            steps.add(levelling());
        }
        return steps;
    }

    /** An inlet that is stuck open joins the vessel to the pump through the bypass, which hides it from the first check. */
    private Step<Setting> holding(Step<Setting> check) {
        return new Step<>(check.stage(), first -> {
            Steps.Action action = check.start().apply(first);
            return (sample, elapsedS) -> {
                if (shutPa - sample.pressurePa() > Math.max(risePa / 2, 2 * TELLING_STEP_SHARE * shutPa)) {
                    throw new FaultException(
                            "gross-leak",
                            "With every valve to the vessel shut, it has lost most of what the fill brought. Shut off the gas. Inspect the inlet and vacuum valves, one of which may be stuck open.");
                }
                return action.isDone(sample, elapsedS);
            };
        });
    }

    /** A partition that is stuck gives a steady ramp in the wrong volume. One that opens brings its two sides level. */
    private Step<Setting> levelling() {
        Setting joined = Stage.PARTITION_CHECK.withPartition(true);
        return new Step<>(joined, first -> {
            double beyondShare = 1
                    - known.rig.vessel(false).volumeM3().value()
                            / known.rig.vessel(true).volumeM3().value();
            double expectedPa = beyondShare * (levelPa - first.pressurePa());
            double restS = restS(first);
            return (sample, elapsedS) -> {
                double stepPa = sample.pressurePa() - first.pressurePa();
                // No look ahead, which would take the step itself for a rise.
                boolean over = elapsedS >= restS || sample.pressurePa() > make.ceilingPa;
                if (over
                        && Math.abs(expectedPa) > TELLING_STEP_SHARE * beyondShare * first.pressurePa()
                        && !(stepPa / expectedPa > 0.5)) {
                    throw new FaultException(
                            "partition",
                            Words.format(
                                    "Opening the partition moved the pressure by %s Pa, where %s Pa was expected, so the volume that was filled is not known. Inspect that valve, the fittings and the gauge.",
                                    Words.digits(stepPa, 3), Words.digits(expectedPa, 3)));
                }
                return over;
            };
        });
    }

    private double restS(Sample now) {
        return plan.estimator().restTimeS(Math.max(plan.start().pressurePa(), now.pressurePa()), now.wallK());
    }
}
