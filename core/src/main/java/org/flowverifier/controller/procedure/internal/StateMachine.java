package org.flowverifier.controller.procedure.internal;

import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.flowverifier.controller.loop.Sample;
import org.flowverifier.controller.loop.Sequence;
import org.flowverifier.drivers.Valve;
import org.flowverifier.metrology.Words;
import org.jspecify.annotations.Nullable;

/**
 * Follows a {@link StateTable} through one run. A state is entered on the reading that ended the last one, and is first
 * judged on the next reading. Its exit condition is tested before its deadline.
 */
public final class StateMachine<S extends Enum<S>, C> implements Sequence {
    private static final State.Exit NEVER = (sample, elapsedS) -> false;

    private final StateTable<S, C> table;
    private final C context;

    private @Nullable State<S, C> state;
    private String stage;
    private Set<Valve> valves = Set.of();
    private State.Exit exit = NEVER;
    private double enteredS;
    private double deadlineS;
    private boolean ended;

    /** The stage is the one to show until the first reading. Until then every valve is shut. */
    public StateMachine(StateTable<S, C> table, C context, Enum<?> stage) {
        this.table = table;
        this.context = context;
        this.stage = Words.label(stage);
    }

    /** Null before the first reading. */
    public @Nullable S state() {
        return state == null ? null : state.name;
    }

    @Override
    public String stage() {
        return stage;
    }

    @Override
    public Set<Valve> valves() {
        return valves;
    }

    @Override
    public boolean step(Sample sample) {
        State<S, C> current = state;
        if (ended) {
            return false;
        } else if (current == null) {
            return follow(table.starts(), sample);
        }
        double elapsedS = sample.timeS() - enteredS;
        if (!exit.isMet(sample, elapsedS)) {
            if (elapsedS < deadlineS) {
                current.during.accept(context, sample);
                return true;
            }
            Objects.requireNonNull(current.deadline).onExpiry().accept(context, sample);
        }
        current.onExit.accept(context, sample);
        return follow(current.transitions, sample);
    }

    private boolean follow(List<State.Transition<S, C>> transitions, Sample sample) {
        for (State.Transition<S, C> transition : transitions) {
            if (transition.holds().test(context, sample)) {
                // The loop reuses its sample, and a state may keep the reading on entry.
                transition.target().ifPresent(next -> enter(table.get(next), sample.copy()));
                ended = transition.target().isEmpty();
                break;
            }
        }
        return !ended;
    }

    private void enter(State<S, C> next, Sample entry) {
        state = next;
        stage = next.stage;
        enteredS = entry.timeS();
        next.onEntry.accept(context, entry);
        Set<Valve> open = EnumSet.noneOf(Valve.class);
        for (State.ValveRule<C> rule : next.valves) {
            if (rule.holds().test(context)) {
                open.add(rule.valve());
            }
        }
        valves = Collections.unmodifiableSet(open);
        exit = next.exit == null ? NEVER : next.exit.onEntry().apply(context, entry);
        deadlineS = Objects.requireNonNull(next.deadline).durationS().applyAsDouble(context, entry);
    }
}
