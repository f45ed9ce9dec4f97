package org.flowverifier.controller.procedure;

import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.flowverifier.controller.loop.Interlocks;
import org.flowverifier.controller.loop.Sample;
import org.flowverifier.controller.loop.Sequence;
import org.flowverifier.controller.procedure.Steps.Step;
import org.flowverifier.controller.procedure.internal.PressureChange;
import org.flowverifier.controller.procedure.internal.State;
import org.flowverifier.controller.procedure.internal.ValveResponseCheck;
import org.flowverifier.drivers.Valve;

/**
 * A self-test's sequence, made from a list of steps. It judges each valve by how the pressure responds to it.
 *
 * @deprecated The self-tests are state tables that use {@link ValveResponseCheck}, to which this delegates.
 */
@Deprecated
public final class Probes implements Sequence {
    public static final String GAUGE = ValveResponseCheck.GAUGE;
    public static final String NEEDS_GAS = ValveResponseCheck.NEEDS_GAS;

    /** The first and the last reading of a step. */
    public record Move(Sample from, Sample to) {
        public double risePa() {
            return new PressureChange(from, to).risePa();
        }

        public double ratePaPerS() {
            return new PressureChange(from, to).ratePaPerS();
        }
    }

    private final Steps<Set<Valve>> steps = new Steps<>(Set.of());
    private final Function<Sample, List<Step<Set<Valve>>>> plan;
    private final ValveResponseCheck delegate;
    private DoubleFunction<Set<Valve>> valveSchedule = timeS -> steps.stage();
    private Set<Valve> valves = Set.of();
    private boolean begun;

    /** The plan is made from the first reading. */
    public Probes(Consumer<Check> report, BiFunction<Probes, Sample, List<Step<Set<Valve>>>> plan) {
        delegate = new ValveResponseCheck(report);
        this.plan = first -> plan.apply(this, first);
    }

    /** No step that admits gas goes past this. */
    public void stayBelow(double pressurePa) {
        delegate.stayBelow(pressurePa);
    }

    /** Hands the valves to a step that times them itself, until {@link #followSteps} is called. */
    public void follow(DoubleFunction<Set<Valve>> valvesAtS) {
        valveSchedule = valvesAtS;
    }

    public void followSteps() {
        valveSchedule = timeS -> steps.stage();
    }

    /** A step that measures the gauge's noise. It must come before any valve is judged. */
    public Step<Set<Valve>> rest(Set<Valve> open, Consumer<Move> then) {
        return new Step<>(open, first -> {
            delegate.watchNoise(first);
            return (sample, elapsedS) -> {
                delegate.addNoise(sample);
                return ends(elapsedS >= ValveResponseCheck.NOISE_MEASUREMENT_S, first, sample, then);
            };
        });
    }

    /** Holds these valves open until the pressure has changed by the amount given, which is negative for a fall, or the time is up. */
    public Step<Set<Valve>> move(
            Set<Valve> open, double longestS, ToDoubleFunction<Sample> enoughPa, Consumer<Move> then) {
        return new Step<>(open, first -> {
            State.Exit exit = delegate.watchChange(first, enoughPa.applyAsDouble(first), Interlocks.admitsGas(open));
            return (sample, elapsedS) ->
                    ends(exit.isMet(sample, elapsedS) || elapsedS >= longestS, first, sample, then);
        });
    }

    /** Passes the valve if the pressure changed by at least the signed amount given, and by more than its noise. Returns whether it passed. */
    public boolean judge(Valve valve, Move move, double leastPa, String inspect) {
        return delegate.judge(valve, new PressureChange(move.from, move.to), leastPa, inspect);
    }

    public double noiseBandPa() {
        return delegate.noiseBandPa();
    }

    /** Drops the steps that are still to come. */
    public void giveUp() {
        steps.clear();
    }

    @Override
    public boolean step(Sample sample) {
        if (!begun) {
            begun = true;
            steps.addFirst(plan.apply(sample.copy()));
        }
        boolean going = steps.advance(sample);
        tick(sample.timeS());
        if (!going) {
            delegate.conclude();
        }
        return going;
    }

    @Override
    public void tick(double timeS) {
        valves = valveSchedule.apply(timeS);
    }

    @Override
    public String stage() {
        return "selftest";
    }

    @Override
    public Set<Valve> valves() {
        return valves;
    }

    private static boolean ends(boolean done, Sample first, Sample sample, Consumer<Move> then) {
        if (done) {
            then.accept(new Move(first, sample.copy()));
        }
        return done;
    }
}
