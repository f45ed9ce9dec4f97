package org.flowverifier.controller.rateofrise;

import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.DoublePredicate;

/**
 * The test gas that the last run left in the vessel. The next run may start from it without pumping, but only while so little air
 * can have leaked in that the gas's properties are still its own.
 */
final class Leftover {
    private static final double MOST_AIR_SHARE = 0.01;
    /** The last reading was taken under the pump. A pressure further from it than these factors shows that a valve has moved. */
    private static final double LEAST_RATIO = 0.7;

    private static final double MOST_RATIO = 1.2;

    private record Note(double pressurePa, double leakPaPerS, long atNs) {}

    private final boolean startsFilled;
    private final AtomicReference<Optional<Note>> note = new AtomicReference<>(Optional.empty());
    private volatile long nowNs;

    /** A plant of its own starts out holding the test gas. */
    Leftover(boolean startsFilled) {
        this.startsFilled = startsFilled;
    }

    /** From the loop, whose clock runs on between runs. */
    void tick(long timeNs) {
        nowNs = timeNs;
    }

    /** After a valid run. The leak is an upper bound. */
    void note(double pressurePa, double leakPaPerS) {
        note.set(Optional.of(new Note(pressurePa, leakPaPerS, nowNs)));
    }

    void forget() {
        note.set(Optional.empty());
    }

    /** Says of a pressure whether it is that of the test gas alone. A run that is cut short leaves nothing known. */
    DoublePredicate take() {
        Optional<Note> last = note.getAndSet(Optional.empty());
        long takenNs = nowNs;
        return pressurePa -> startsFilled
                || last.filter(left -> pressurePa > LEAST_RATIO * left.pressurePa
                                && pressurePa < MOST_RATIO * left.pressurePa
                                && left.leakPaPerS * (takenNs - left.atNs) / 1e9 < MOST_AIR_SHARE * pressurePa)
                        .isPresent();
    }
}
