package org.flowverifier.controller.procedure.internal;

import java.util.Set;
import java.util.function.Consumer;
import org.flowverifier.controller.loop.Sample;
import org.flowverifier.controller.loop.Sequence;
import org.flowverifier.drivers.Valve;

/** Follows a self-test's state table, and at its end reports the valves that did not respond. */
public final class SelfTestSequence implements Sequence {
    /** Every state of a self-test publishes this one stage. */
    public enum Stage {
        SELFTEST
    }

    /** Gives the valves to open on each cycle, for a table with a state that opens some in timed pulses. */
    public interface Pulses {
        Set<Valve> valvesAt(double timeS, Set<Valve> heldByState);
    }

    private enum Waiting {
        WAIT
    }

    private final StateMachine<?, ?> machine;
    private final ValveResponseCheck response;
    private final Pulses pulses;
    private Set<Valve> valves = Set.of();
    private Consumer<Enum<?>> listener = state -> {};

    public <S extends Enum<S>, C> SelfTestSequence(StateTable<S, C> table, C context, ValveResponseCheck response) {
        this(table, context, response, (timeS, heldByState) -> heldByState);
    }

    public <S extends Enum<S>, C> SelfTestSequence(
            StateTable<S, C> table, C context, ValveResponseCheck response, Pulses pulses) {
        this.response = response;
        this.pulses = pulses;
        machine = new StateMachine<>(table, context, Stage.SELFTEST);
    }

    /** A sequence that keeps every valve shut for the time given, and then hands over its last reading. */
    public static Sequence readingAfter(double durationS, Consumer<Sample> reader) {
        StateTable<Waiting, Consumer<Sample>> waiting = StateTable.of(table -> {
            table.start(Waiting.WAIT);
            table.state(Waiting.WAIT, Stage.SELFTEST)
                    .endsAfter(durationS)
                    .onExit(Consumer::accept)
                    .thenEnd();
        });
        return new StateMachine<>(waiting, reader, Stage.SELFTEST);
    }

    /** Call it before the run. The listener is told of each state on the control loop's thread, so it must never wait. */
    public void reportStatesTo(Consumer<Enum<?>> stateListener) {
        listener = stateListener;
    }

    @Override
    public boolean step(Sample sample) {
        Enum<?> before = machine.state();
        boolean going = machine.step(sample);
        Enum<?> now = machine.state();
        if (now != null && !now.equals(before)) {
            listener.accept(now);
        }
        tick(sample.timeS());
        if (!going) {
            response.conclude();
        }
        return going;
    }

    @Override
    public void tick(double timeS) {
        valves = pulses.valvesAt(timeS, machine.valves());
    }

    @Override
    public String stage() {
        return machine.stage();
    }

    @Override
    public Set<Valve> valves() {
        return valves;
    }
}
