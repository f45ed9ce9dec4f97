package org.flowverifier.controller.acoustic;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.flowverifier.controller.Method;
import org.flowverifier.controller.acoustic.internal.AcousticTask;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.loop.Sample;
import org.flowverifier.controller.loop.Sequence;
import org.flowverifier.controller.procedure.Check;
import org.flowverifier.controller.procedure.Checkup;
import org.flowverifier.controller.procedure.Probes;
import org.flowverifier.controller.procedure.Steps.Step;
import org.flowverifier.controller.result.Request;
import org.flowverifier.drivers.Valve;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.gas.Gas;

/** The tank's self-test. A ring-down tests the whole audio path, and then a little gas is let out and in to test the valves. */
record TankSelfTest(Config config, AcousticStation station, Optional<Gas> gas, Consumer<Check> report) {
    private static final String CARD = "sound card";
    private static final String LOOPBACK = "loopback";
    private static final String TRANSDUCERS = "microphone or speaker";
    /** Even a small flow moves the pressure clear of its noise within this time. */
    private static final double VALVE_TIMEOUT_S = 20;
    /** Of the pressure. Each valve is open until it has changed by this much, so that little gas is used. */
    private static final double STEP_SHARE = 1e-3;
    /** The flow at the outlet may be small, so that valve passes with one part in so many of the step. */
    private static final double OUTLET_DIVISOR = 10;
    /** The supply is fast, so the fill valve must give one part in so many of the step. */
    private static final double FILL_DIVISOR = 2;
    /** With the rest that follows, this outlasts the 5 s after which the loop faults on a silent card. */
    private static final double CARD_WAIT_S = 3;
    /** Of max_pressure. It leaves room for the fill valve to shut. */
    private static final double LIMIT_SHARE = 0.97;
    /** Of the vapour pressure. It keeps the gas from condensing on a cool spot. */
    private static final double SATURATION_SHARE = 0.8;

    Checkup checkup() {
        List<String> parts = List.of(CARD, LOOPBACK, TRANSDUCERS, Check.part(Valve.OUTLET), Check.part(Valve.FILL));
        var valves = new Probes(report, (probes, first) -> plan(probes, first, parts));
        return new Checkup(
                parts, gas.map(named -> List.of(ringDown(named), valves)).orElse(List.of(valves)));
    }

    private Sequence ringDown(Gas named) {
        var run = new TankRun(
                config,
                Request.Text.of(Method.ACOUSTIC.label(), AcousticTask.RINGDOWN.label(), "gas", named.formula())
                        .parse(config::gases),
                station);
        return new Sequence() {
            @Override
            public boolean step(Sample sample) {
                boolean going = run.sequence().step(sample);
                if (!going) {
                    judge(run);
                }
                return going;
            }

            @Override
            public String stage() {
                return "selftest";
            }

            @Override
            public Set<Valve> valves() {
                return Set.of();
            }
        };
    }

    private void judge(TankRun ringDown) {
        String problem = ringDown.problem().orElse("");
        if (problem.startsWith(ModeFinder.SILENT_LOOPBACK)) {
            report.accept(Check.fail(LOOPBACK, problem));
            return;
        }
        report.accept(Check.pass(LOOPBACK, "It returns the speaker's signal."));
        report.accept(
                problem.isEmpty()
                        ? Check.pass(
                                TRANSDUCERS,
                                Words.format(
                                        "The tank rings at %.2f Hz.",
                                        ringDown.modeFit().naturalFrequencyHz().value()))
                        : Check.fail(TRANSDUCERS, problem));
    }

    private List<Step<Set<Valve>>> plan(Probes probes, Sample first, List<String> parts) {
        List<Step<Set<Valve>>> plan = new ArrayList<>();

        plan.add(Step.lasting(Set.of(), CARD_WAIT_S));
        plan.add(probes.rest(Set.of(), move -> report.accept(Check.pass(CARD, "It gives samples."))));
        if (gas.isEmpty()) {
            parts.stream().skip(1).forEach(part -> report.accept(Check.skipped(part, Probes.NEEDS_GAS)));
            return plan;
        }
        double stepPa =
                STEP_SHARE * Math.max(first.pressurePa(), config.acoustic().minPressurePa());
        probes.stayBelow(Math.min(
                LIMIT_SHARE * config.rig().maxPressurePa(),
                SATURATION_SHARE * gas.get().saturationPressurePa(first.wallK())));
        plan.add(probes.move(
                Valve.setOf(Valve.OUTLET),
                VALVE_TIMEOUT_S,
                from -> -stepPa,
                move -> probes.judge(
                        Valve.OUTLET,
                        move,
                        -stepPa / OUTLET_DIVISOR,
                        "that the tank is filled and what follows it is open")));
        if (config.acoustic().fillPa().isPresent()) {
            plan.add(probes.move(
                    Valve.setOf(Valve.FILL),
                    VALVE_TIMEOUT_S,
                    from -> stepPa,
                    move -> probes.judge(Valve.FILL, move, stepPa / FILL_DIVISOR, "the gas supply")));
        } else {
            report.accept(Check.skipped(Check.part(Valve.FILL), "The config has no fill_pressure."));
        }
        return plan;
    }
}
