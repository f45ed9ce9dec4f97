package org.flowverifier.controller.rateofrise;

import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.DoublePredicate;

/**
 * The test gas that the last run left in the vessel. The next run may start from it without pumping, but only while too
 * little air can have leaked in to change the gas's properties.
 */
final class ResidualGas {
    /** This much air changes the gas's properties too little to matter to the flow. */
    private static final double MOST_AIR_SHARE = 0.01;
    /** The last reading was taken while pumping. A pressure outside these multiples of it shows that a valve has moved. */
    private static final double LEAST_RATIO = 0.7;

    private static final double MOST_RATIO = 1.2;

    private record EndOfRun(double pressurePa, double leakPaPerS, long atNs) {}

    private final boolean alwaysTestGas;
    private final AtomicReference<Optional<EndOfRun>> lastRun = new AtomicReference<>(Optional.empty());
    private volatile long nowNs;

    /** @param alwaysTestGas true for a simulated plant that serves one run, and starts out holding the test gas */
    ResidualGas(boolean alwaysTestGas) {
        this.alwaysTestGas = alwaysTestGas;
    }

    /** Called by the control loop, whose clock keeps running between runs. */
    void tick(long timeNs) {
        nowNs = timeNs;
    }

    /** Called after a valid run. The leak is an upper bound. */
    void remember(double pressurePa, double leakPaPerS) {
        lastRun.set(Optional.of(new EndOfRun(pressurePa, leakPaPerS, nowNs)));
    }

    void forget() {
        lastRun.set(Optional.empty());
    }

    /**
     * Returns a test of whether a vessel at a given pressure holds only the test gas. It also forgets the last run, so that
     * nothing is assumed after a run that is cut short.
     */
    DoublePredicate take() {
        Optional<EndOfRun> last = lastRun.getAndSet(Optional.empty());
        long takenNs = nowNs;
        return pressurePa -> alwaysTestGas
                || last.filter(left -> pressurePa > LEAST_RATIO * left.pressurePa
                                && pressurePa < MOST_RATIO * left.pressurePa
                                && left.leakPaPerS * (takenNs - left.atNs) / 1e9 < MOST_AIR_SHARE * pressurePa)
                        .isPresent();
    }
}
