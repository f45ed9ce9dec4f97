package org.flowverifier.controller.procedure;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Function;
import org.flowverifier.controller.loop.Sample;
import org.jspecify.annotations.Nullable;

/** Runs a list of steps in order, as the self-tests do. A step may insert further steps before the rest. */
public final class Steps<S> {
    /** Takes each reading of its stage, and says when the stage is over. */
    public interface Action {
        boolean isDone(Sample sample, double elapsedS);
    }

    /** The action is made when the stage begins, from the reading at that time. */
    public record Step<S>(S stage, Function<Sample, Action> start) {
        public static <S> Step<S> lasting(S stage, double durationS) {
            return new Step<>(stage, first -> (sample, elapsedS) -> elapsedS >= durationS);
        }
    }

    private final Deque<Step<S>> pending = new ArrayDeque<>();
    private S stage;
    private @Nullable Action action;
    private double enteredS;

    /** The stage is the one to show until the first step begins. */
    public Steps(S stage) {
        this.stage = stage;
    }

    public void addFirst(List<Step<S>> steps) {
        for (int i = steps.size() - 1; i >= 0; i--) {
            pending.addFirst(steps.get(i));
        }
    }

    public void clear() {
        pending.clear();
    }

    public S stage() {
        return stage;
    }

    /** False once the last step is over. */
    public boolean advance(Sample sample) {
        if (action != null && !action.isDone(sample, sample.timeS() - enteredS)) {
            return true;
        }
        Step<S> next = pending.poll();
        if (next != null) {
            stage = next.stage;
            enteredS = sample.timeS();
            action = next.start.apply(sample.copy());
        }
        return next != null;
    }
}
