package org.flowverifier.controller.rateofrise;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.DoublePredicate;
import java.util.stream.Stream;
import org.flowverifier.controller.config.RateOfRiseConfig;
import org.flowverifier.controller.loop.Sample;
import org.flowverifier.controller.loop.Sequence;
import org.flowverifier.controller.procedure.Steps;
import org.flowverifier.controller.procedure.Steps.Step;
import org.flowverifier.controller.rateofrise.Stage.Setting;
import org.flowverifier.drivers.Valve;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.gas.Gas;
import org.flowverifier.metrology.rateofrise.FlowEstimator;
import org.flowverifier.metrology.units.Constants;

/** Which steps a task takes. A measurement purges if the gas has changed, sizes a flow that has no nominal, and goes on to its {@link FillCycles}. */
final class VesselSequence implements Sequence {
    /** What may be left of the last gas, as a share of the base pressure. */
    private static final double PURGED_SHARE = 1e-6;

    private static final double PROVING_SHARE = 0.95;
    private static final double VENT_S = 3;
    private static final double FLUSH_S = 15;
    private static final double EXPANSION_REST_S = 60;

    private final KnownRig known;
    private final RateOfRiseConfig rig;
    private final VesselTask task;
    private final Advice advice;
    private final boolean purges;
    private final DoublePredicate holdsTestGas;
    private final boolean usesMfc;
    private final VesselSteps make;
    private final Steps<Setting> steps;
    /** The valves that join all of the vessel. */
    private final Set<Valve> whole;

    private boolean begun;

    VesselSequence(KnownRig known, Advice advice, boolean purges, DoublePredicate holdsTestGas) {
        this.holdsTestGas = holdsTestGas;
        this.known = known;
        this.advice = advice;
        this.purges = purges;
        rig = known.rig;
        task = VesselTask.of(known.request);
        usesMfc = VesselTask.usesMfc(known.request);
        make = new VesselSteps(known, advice);
        steps = new Steps<>(new Setting(purges ? Stage.PURGE_PUMP : usesMfc ? Stage.SETTLE : Stage.EVACUATE, Set.of()));
        whole = partition(rig.hasPartition());
    }

    @Override
    public String stage() {
        return steps.stage().stage().label;
    }

    @Override
    public Set<Valve> valves() {
        return steps.stage().valves();
    }

    @Override
    public boolean step(Sample sample) {
        make.rise.add(sample);
        if (!begun) {
            begun = true;
            steps.addFirst(plan(sample));
        }
        return steps.advance(sample);
    }

    private List<Step<Setting>> plan(Sample sample) {
        Gas gas = known.request.gas();
        double limitPa = Plan.limitPa(known.config, gas, sample.wallK());
        if (limitPa < 1.5 * rig.basePressurePa()) {
            throw new InputException(Words.format(
                    "%s would condense at %.1f K too soon above the base pressure. Warm the vessel, or lower base_pressure.",
                    gas.formula(), sample.wallK()));
        }
        // Refuses a wall temperature that the gas's equation does not cover, before any valve moves.
        var unused = gas.at(rig.basePressurePa(), sample.wallK());
        List<Step<Setting>> plan = new ArrayList<>(purges ? purge(sample, limitPa) : List.of());
        double heldPa = !purges && holdsTestGas.test(sample.pressurePa()) ? sample.pressurePa() : 0;
        if (usesMfc && known.request.nominalMolPerS().isPresent()) {
            plan.addAll(withFlow(known.request.nominalMolPerS().get(), sample, heldPa));
        } else if (usesMfc) {
            // The probe lets gas into the first vessel alone, and a partition's check needs its two sides level.
            boolean keeps =
                    heldPa > 0 && heldPa <= Plan.highestStartPa(limitPa) && !rig.hasPartition() && !rig.isChamber();
            plan.add(
                    keeps
                            ? make.settle(
                                    Stage.SETTLE.with(true, whole),
                                    known.estimator(false).instruments().valveSettlingTimeS())
                            : make.pump(Stage.EVACUATE.with(true, whole), rig.basePressurePa()));
            plan.add(warily(make.probe(
                    Stage.PROBE.with(true, Set.of()),
                    limitPa,
                    (flowMolPerS, last) ->
                            steps.addFirst(withFlow(flowMolPerS, last, keeps ? last.pressurePa() : 0)))));
        } else {
            plan.addAll(
                    switch (task) {
                        case ZERO ->
                            List.of(
                                    make.pump(Stage.EVACUATE.with(false, whole), rig.basePressurePa()),
                                    make.zero(Stage.ZERO.with(false, whole)),
                                    Step.lasting(Stage.PUMP_OUT.with(false, whole), 0));
                        case VOLUME -> expansion(sample, limitPa);
                        default ->
                            Stream.concat(
                                            emptied(
                                                    sample,
                                                    rig.hasPartition(),
                                                    known.request.durationS().orElse(60.0),
                                                    limitPa)
                                                    .stream(),
                                            Stream.of(
                                                    make.pump(Stage.PUMP_OUT.with(false, whole), rig.basePressurePa())))
                                    .toList();
                    });
        }
        return plan;
    }

    private List<Step<Setting>> purge(Sample sample, double limitPa) {
        double chargePa = chargePa(sample);
        double cycles = Math.max(
                rig.plumbing().purgeCycles(), Math.log(PURGED_SHARE) / Math.log(rig.basePressurePa() / chargePa));
        Step<Setting> pump = make.pump(Stage.PURGE_PUMP.with(false, whole), rig.basePressurePa());
        List<Step<Setting>> plan = new ArrayList<>(List.of(pump));
        for (int i = 0; i < cycles; i++) {
            plan.addAll(List.of(make.charge(Stage.PURGE.with(false, whole), chargePa), pump));
        }
        if (usesMfc) {
            // The MFC has been shut in, and its line would burst into the vessel.
            plan.add(make.pump(Stage.EVACUATE.with(true, whole), rig.basePressurePa(), VENT_S));
            plan.add(warily(
                    make.flush(Stage.FLUSH.with(true, whole), FLUSH_S, Math.min(limitPa, 20 * rig.basePressurePa()))));
        }
        return plan;
    }

    /**
     * For a step that admits an unknown flow. No rise is either a small flow or a frozen gauge, and the gauge must then
     * follow the pump before the step is begun again.
     */
    private Step<Setting> warily(Step<Setting> admitting) {
        return new Step<>(admitting.stage(), first -> {
            Steps.Action action = admitting.start().apply(first);
            return new Steps.Action() {
                private boolean judged;

                @Override
                public boolean isDone(Sample sample, double elapsedS) {
                    if (action.isDone(sample, elapsedS)) {
                        return true;
                    } else if (judged || elapsedS < make.shortestWindowS()) {
                        return false;
                    }
                    judged = true;
                    // A vessel that is all but empty has no fall to show.
                    boolean doubted = !make.isRising() && sample.pressurePa() > rig.basePressurePa() / 4;
                    if (doubted) {
                        steps.addFirst(List.of(
                                make.pump(Stage.EVACUATE.with(true, whole), PROVING_SHARE * sample.pressurePa()),
                                admitting));
                    }
                    return doubted;
                }
            };
        });
    }

    /** The pressure is that of the test gas that the vessel holds; 0 if it may hold another. */
    private List<Step<Setting>> withFlow(double flowMolPerS, Sample sample, double heldPa) {
        Plan plan = Plan.choose(known, flowMolPerS, sample.wallK(), heldPa);
        return new FillCycles(known, advice, make, steps, plan).begin(heldPa);
    }

    private List<Step<Setting>> expansion(Sample sample, double limitPa) {
        boolean open = known.request.partitionOpen().orElse(false);
        Set<Valve> joined = open ? Valve.setOf(Valve.PARTITION, Valve.EXPANSION) : Valve.setOf(Valve.EXPANSION);
        FlowEstimator estimator = known.estimator(open);
        List<Step<Setting>> plan = new ArrayList<>(List.of(
                make.pump(Stage.EVACUATE.with(false, joined), rig.basePressurePa()),
                make.charge(Stage.CHARGE.with(false, joined), chargePa(sample)),
                make.rest(Stage.REST.with(false, joined), estimator, EXPANSION_REST_S)));
        plan.addAll(emptied(sample, open, EXPANSION_REST_S / 3, limitPa));
        plan.addAll(List.of(
                make.rest(Stage.EXPAND.with(false, joined), estimator, EXPANSION_REST_S),
                make.pump(Stage.PUMP_OUT.with(false, joined), rig.basePressurePa())));
        return plan;
    }

    /** Evacuate, settle and check the leak, with no flow to come. */
    private List<Step<Setting>> emptied(Sample sample, boolean partitionOpen, double checkS, double limitPa) {
        FlowEstimator estimator = known.estimator(partitionOpen);
        double restS = estimator.restTimeS(rig.basePressurePa(), sample.wallK());
        Set<Valve> further = partition(partitionOpen);
        // What the vessel holds may settle far more slowly than the purge gas.
        return List.of(
                make.pump(Stage.EVACUATE.with(false, further), rig.basePressurePa()),
                make.settle(Stage.SETTLE.with(false, further), 10 * restS),
                make.leakCheck(
                        Stage.LEAK_CHECK.with(false, further), checkS, checkS, limitPa, Double.POSITIVE_INFINITY));
    }

    /** Below the room's pressure, so that a leak goes inward. */
    private double chargePa(Sample sample) {
        return Math.max(
                1.5 * rig.basePressurePa(),
                0.85
                        * Math.min(
                                Constants.ATMOSPHERE_PA,
                                Plan.limitPa(known.config, rig.plumbing().purgeGas(), sample.wallK())));
    }

    private static Set<Valve> partition(boolean open) {
        return open ? Set.of(Valve.PARTITION) : Set.of();
    }
}
