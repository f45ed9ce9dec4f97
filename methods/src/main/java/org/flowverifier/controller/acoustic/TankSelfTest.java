package org.flowverifier.controller.acoustic;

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
import org.flowverifier.controller.procedure.internal.SelfTestSequence;
import org.flowverifier.controller.procedure.internal.ValveResponseCheck;
import org.flowverifier.controller.result.Request;
import org.flowverifier.drivers.Valve;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.gas.Gas;

/**
 * The tank's self-test. A ring-down tests the whole audio path. Then the states of {@link TankSelfTestState} let a little
 * gas out and in, to test the valves.
 */
final class TankSelfTest {
    /** Of the pressure. Each valve is open until it has changed by this much, so that little gas is used. */
    static final double STEP_SHARE = 1e-3;

    private static final String CARD = "sound card";
    private static final String LOOPBACK = "loopback";
    private static final String TRANSDUCERS = "microphone or speaker";
    private static final List<String> PARTS =
            List.of(CARD, LOOPBACK, TRANSDUCERS, Check.part(Valve.OUTLET), Check.part(Valve.FILL));
    /** The flow at the outlet may be small, so that valve passes with one part in so many of the step. */
    private static final double OUTLET_DIVISOR = 10;
    /** The supply is fast, so the fill valve must give one part in so many of the step. */
    private static final double FILL_DIVISOR = 2;
    /** Of max_pressure. It leaves room for the fill valve to shut. */
    private static final double LIMIT_SHARE = 0.97;
    /** Of the vapour pressure. It keeps the gas from condensing on a cool spot. */
    private static final double SATURATION_SHARE = 0.8;

    final ValveResponseCheck response;

    private final Config config;
    private final AcousticStation station;
    private final Optional<Gas> gas;
    private final Consumer<Check> report;
    private double stepPa;

    TankSelfTest(Config config, AcousticStation station, Optional<Gas> gas, Consumer<Check> report) {
        this.config = config;
        this.station = station;
        this.gas = gas;
        this.report = report;
        response = new ValveResponseCheck(report);
    }

    Checkup checkup() {
        Sequence valves = new SelfTestSequence(TankSelfTestState.TABLE, this, response);
        return new Checkup(
                PARTS, gas.map(named -> List.of(ringDown(named), valves)).orElse(List.of(valves)));
    }

    boolean hasGas() {
        return gas.isPresent();
    }

    boolean hasFillPressure() {
        return config.acoustic().fillPa().isPresent();
    }

    double stepPa() {
        return stepPa;
    }

    void begin(Sample first) {
        if (gas.isEmpty()) {
            PARTS.stream().skip(1).forEach(part -> report.accept(Check.skipped(part, ValveResponseCheck.NEEDS_GAS)));
            return;
        }
        stepPa = STEP_SHARE * Math.max(first.pressurePa(), config.acoustic().minPressurePa());
        response.stayBelow(Math.min(
                LIMIT_SHARE * config.rig().maxPressurePa(),
                SATURATION_SHARE * gas.get().saturationPressurePa(first.wallK())));
        if (!hasFillPressure()) {
            report.accept(Check.skipped(Check.part(Valve.FILL), "The config has no fill_pressure."));
        }
    }

    /** The loop would have raised a fault by now if the card were silent. */
    void passSoundCard() {
        report.accept(Check.pass(CARD, "It gives samples."));
    }

    void judgeOutlet(Sample last) {
        response.judge(
                Valve.OUTLET,
                response.changeUntil(last),
                -stepPa / OUTLET_DIVISOR,
                "that the tank is filled and what follows it is open");
    }

    void judgeFill(Sample last) {
        response.judge(Valve.FILL, response.changeUntil(last), stepPa / FILL_DIVISOR, "the gas supply");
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
                    judgeRingDown(run);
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

    private void judgeRingDown(TankRun ringDown) {
        String problem = ringDown.problem().orElse("");
        if (problem.startsWith(PeakSearch.SILENT_LOOPBACK)) {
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
}
