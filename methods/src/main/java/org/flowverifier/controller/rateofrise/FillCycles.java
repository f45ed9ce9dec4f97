package org.flowverifier.controller.rateofrise;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.flowverifier.controller.procedure.Steps;
import org.flowverifier.controller.procedure.Steps.Step;
import org.flowverifier.controller.rateofrise.Stage.Setting;

/**
 * The steps of a run that measures a flow. A cycle is: pump down if that is needed, settle, check the leak, fill, check the leak
 * again. The estimator then reviews the run, and asks for another cycle or for its end.
 */
final class FillCycles {
    /** Within this factor of the planned start, the vessel is not pumped. */
    private static final double NEAR_START = 1.1;
    /** The estimator answers within a fraction of this, unless it has lost the readings. */
    private static final double LONGEST_REVIEW_S = 5;
    /** The last pump-down takes at least a fifth of the gas, so that every run tries the pump. */
    private static final double PUMPED_TO_SHARE = 0.8;

    private static final double LONGEST_RELAXATION_FILL_S = 3600;

    private final KnownRig known;
    private final Advice advice;
    private final VesselSteps make;
    private final Steps<Setting> steps;
    private final Plan first;
    private final AfterFill after;
    private final boolean relaxes;

    FillCycles(KnownRig known, Advice advice, VesselSteps make, Steps<Setting> steps, Plan plan) {
        this.known = known;
        this.advice = advice;
        this.make = make;
        this.steps = steps;
        first = plan;
        after = new AfterFill(known, make, plan);
        relaxes = known.relaxesAt(plan.flowMolPerS());
        advice.expectedMolPerS = plan.flowMolPerS();
        advice.noiseMolPerS = plan.target().noise(plan.floor()) * plan.flowMolPerS();
        advice.limitPa = plan.limitPa();
        advice.ratePaPerS = plan.ratePaPerS();
    }

    /** The pressure is that of the test gas that the vessel holds; 0 if it may hold another. */
    List<Step<Setting>> begin(double heldPa) {
        boolean pumps = heldPa <= 0 || heldPa > NEAR_START * first.start().pressurePa() || known.rig.isChamber();
        List<Step<Setting>> list = new ArrayList<>(prepared(first, pumps));
        Step<Setting> opening = list.get(0);
        list.set(0, new Step<>(opening.stage(), sample -> {
            advice.begunS = sample.timeS();
            return opening.start().apply(sample);
        }));
        list.add(after.notingLevel(leakCheck(first)));
        list.addAll(VesselTask.of(known.request) == VesselTask.STRAY_VOLUME ? strayFills() : filled(first));
        return list;
    }

    private List<Step<Setting>> prepared(Plan plan, boolean pumps) {
        double startPa = plan.start().pressurePa();
        List<Step<Setting>> list = new ArrayList<>();
        if (pumps) {
            list.add(make.pump(Stage.EVACUATE.withPartition(known.rig.hasPartition()), startPa));
        }
        if (pumps && known.rig.isChamber()) {
            // Pumping leaves the gas so cold that it warms to well above the starting pressure.
            list.add(make.settle(at(Stage.SETTLE), plan.restS() / 3));
            list.add(make.pump(at(Stage.EVACUATE), startPa, 0));
        }
        list.add(make.settle(
                at(Stage.SETTLE),
                pumps ? plan.restS() : plan.estimator().instruments().valveSettlingTimeS()));
        return list;
    }

    private Step<Setting> leakCheck(Plan plan) {
        return make.leakCheck(
                at(Stage.LEAK_CHECK),
                Plan.SHORTEST_LEAK_CHECK_S,
                plan.longestLeakCheckS(),
                plan.limitPa(),
                plan.ratePaPerS());
    }

    /** From the end of the leak check to the review. */
    private List<Step<Setting>> filled(Plan plan) {
        List<Step<Setting>> list = new ArrayList<>();
        if (relaxes) {
            list.addAll(shortFill(Plan.SHORT_FILL_S));
            list.add(after.notingEnd(make.fill(
                    at(Stage.FILL),
                    plan,
                    startPa -> plan.rampS() + plan.usualFitS(),
                    plan.rampS() + plan.longestFitS(),
                    plan.limitPa())));
            list.add(rest());
        } else if (known.checksTube()) {
            list.add(after.notingEnd(
                    timed(Stage.FILL, plan.rampS() + plan.durationS().orElse(LONGEST_RELAXATION_FILL_S))));
            list.add(rest());
        } else if (plan.durationS().isPresent()) {
            list.add(timed(Stage.PRE_FILL, plan.climbS()));
            list.add(after.notingEnd(timed(Stage.FILL, plan.durationS().get())));
        } else {
            list.add(after.notingEnd(make.fill(
                    at(Stage.FILL),
                    plan,
                    startPa -> plan.rampS() + plan.shortestFitS(startPa),
                    plan.rampS() + plan.longestFitS(),
                    plan.limitPa())));
        }
        list.addAll(after.recheck());
        list.add(review());
        return list;
    }

    private Step<Setting> review() {
        return new Step<>(at(Stage.REVIEW), entered -> (sample, elapsedS) -> {
            boolean answered = advice.isEnough(entered.timeS(), sample.timeS());
            if (!answered && elapsedS < LONGEST_REVIEW_S && !make.isNearCeiling()) {
                return false;
            }
            steps.addFirst(
                    switch (answered ? advice.next : Advice.Next.FINISH) {
                        case REPEAT ->
                            joined(prepared(first, true), List.of(after.notingLevel(leakCheck(first))), filled(first));
                        case FILL_HIGHER -> {
                            Plan higher = first.from(sample.pressurePa());
                            yield joined(List.of(leakCheck(higher)), filled(higher), List.of());
                        }
                        case FINISH -> joined(closingFill(), after.partitionCheck(), List.of(pumpOut()));
                    });
            return true;
        });
    }

    /** Like the first short fill in every way, so that it shows whether the flow or the valve has changed. */
    private List<Step<Setting>> closingFill() {
        return relaxes
                ? joined(prepared(first, true), List.of(leakCheck(first)), shortFill(Plan.SHORT_FILL_S))
                : List.of();
    }

    /** Two equal short fills, at a low and a high pressure. */
    private List<Step<Setting>> strayFills() {
        double ratePaPerS = first.ratePaPerS();
        double roomPa = first.limitPa() - first.start().pressurePa();
        double shortS = Math.max(2, Math.min(0.12 * roomPa / ratePaPerS, Math.min(120, Math.max(5, 300 / ratePaPerS))));
        Step<Setting> raise = make.fill(
                at(Stage.FILL),
                first,
                startPa -> 15 * shortS,
                15 * shortS,
                first.limitPa() - 1.4 * shortS * ratePaPerS);
        return joined(
                shortFill(shortS), List.of(raise, rest()), joined(shortFill(shortS), List.of(pumpOut()), List.of()));
    }

    private List<Step<Setting>> shortFill(double durationS) {
        return List.of(timed(Stage.SHORT_FILL, durationS), rest());
    }

    private Step<Setting> timed(Stage stage, double durationS) {
        return make.fill(at(stage), first, startPa -> durationS, durationS, first.limitPa());
    }

    private Step<Setting> rest() {
        return make.rest(at(Stage.REST), first.estimator(), 0);
    }

    /** All of the vessel, since the partition's check lets gas into it. */
    private Step<Setting> pumpOut() {
        Setting setting = Stage.PUMP_OUT.withPartition(known.rig.hasPartition());
        return new Step<>(
                setting,
                sample -> make.pump(
                                setting,
                                Math.max(
                                        known.rig.basePressurePa(),
                                        Math.min(first.leftPa(), PUMPED_TO_SHARE * sample.pressurePa())))
                        .start()
                        .apply(sample));
    }

    private Setting at(Stage stage) {
        return stage.withPartition(first.partitionOpen());
    }

    private static List<Step<Setting>> joined(
            List<Step<Setting>> one, List<Step<Setting>> two, List<Step<Setting>> three) {
        return Stream.of(one, two, three).flatMap(List::stream).toList();
    }
}
