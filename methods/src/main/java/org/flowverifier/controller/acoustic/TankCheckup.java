package org.flowverifier.controller.acoustic;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.flowverifier.controller.Json;
import org.flowverifier.controller.Method;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.loop.Sample;
import org.flowverifier.controller.loop.Sequence;
import org.flowverifier.controller.procedure.Check;
import org.flowverifier.controller.procedure.Checkup;
import org.flowverifier.controller.procedure.Probes;
import org.flowverifier.controller.procedure.Steps.Step;
import org.flowverifier.controller.result.Finding;
import org.flowverifier.controller.result.Request;
import org.flowverifier.drivers.Valve;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.gas.Gas;

/** Rings the tank down, which tries the whole audio path, and then lets a little gas out and in. */
record TankCheckup(Config config, AcousticStation station, Optional<Gas> gas, Consumer<Check> sheet) {
    private static final String CARD = "sound card";
    private static final String LOOPBACK = "loopback";
    private static final String TRANSDUCERS = "microphone or speaker";
    private static final double LONGEST_S = 20;
    private static final double STEP_SHARE = 1e-3;

    Checkup checkup() {
        List<String> parts = List.of(CARD, LOOPBACK, TRANSDUCERS, Check.part(Valve.OUTLET), Check.part(Valve.FILL));
        var valves = new Probes(sheet, (probes, first) -> plan(probes, first, parts));
        return new Checkup(
                parts, gas.map(named -> List.of(ringDown(named), valves)).orElse(List.of(valves)));
    }

    private Sequence ringDown(Gas named) {
        var run = new TankRun(
                config,
                Request.Text.of(Method.ACOUSTIC.label(), Task.RINGDOWN.label(), "gas", named.formula())
                        .parse(config::gases),
                station);
        return new Sequence() {
            @Override
            public boolean step(Sample sample) {
                boolean going = run.sequence().step(sample);
                if (!going) {
                    judge(run.finding());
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

    private void judge(Finding ringing) {
        String problem = String.join(" ", ringing.problems());
        if (problem.startsWith(Tuner.SILENT_LOOPBACK)) {
            sheet.accept(Check.fail(LOOPBACK, problem));
            return;
        }
        sheet.accept(Check.pass(LOOPBACK, "The drive comes back."));
        sheet.accept(
                problem.isEmpty()
                        ? Check.pass(
                                TRANSDUCERS,
                                Words.format(
                                        "The tank rings at %.2f Hz.",
                                        Json.tree(ringing.details())
                                                .path("natural_frequency_Hz")
                                                .asDouble()))
                        : Check.fail(TRANSDUCERS, problem));
    }

    private List<Step<Set<Valve>>> plan(Probes probes, Sample first, List<String> parts) {
        List<Step<Set<Valve>>> plan = new ArrayList<>();
        // The loop faults on a card that has given nothing for 5 s.
        plan.add(Step.lasting(Set.of(), 3));
        plan.add(probes.rest(Set.of(), move -> sheet.accept(Check.pass(CARD, "It gives samples."))));
        if (gas.isEmpty()) {
            parts.stream().skip(1).forEach(part -> sheet.accept(Check.skipped(part, Probes.NEEDS_GAS)));
            return plan;
        }
        double stepPa =
                STEP_SHARE * Math.max(first.pressurePa(), config.acoustic().minPressurePa());
        probes.stayBelow(
                Math.min(0.97 * config.rig().maxPressurePa(), 0.8 * gas.get().saturationPressurePa(first.wallK())));
        plan.add(probes.move(
                Valve.setOf(Valve.OUTLET),
                LONGEST_S,
                from -> -stepPa,
                move -> probes.judge(
                        Valve.OUTLET, move, -stepPa / 10, "that the tank is filled and what follows it is open")));
        if (config.acoustic().fillPa().isPresent()) {
            plan.add(probes.move(
                    Valve.setOf(Valve.FILL),
                    LONGEST_S,
                    from -> stepPa,
                    move -> probes.judge(Valve.FILL, move, stepPa / 2, "the gas supply")));
        } else {
            sheet.accept(Check.skipped(Check.part(Valve.FILL), "The config has no fill_pressure."));
        }
        return plan;
    }
}
