package org.flowverifier.controller.loop;

import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * A rig's further hardware, beside its valves, gauge and thermometers. The control loop calls it, so it must never
 * wait.
 */
public interface Instrument extends AutoCloseable {
    /** The names, with units, of the values that it adds to each sample. */
    default List<String> channels() {
        return List.of();
    }

    /** How often the loop runs. */
    default long periodNs() {
        return TimeUnit.MILLISECONDS.toNanos(1);
    }

    /** Whether the loop may skip cycles between runs, which saves processor time. The gauge says how many. */
    default boolean maySkipIdleCycles() {
        return false;
    }

    /** Called at start-up, and after each reset. */
    default void start(long nowNs) {}

    /**
     * Called on every cycle. It fills in its channels' values at the time of the pressure reading, with NaN where it
     * has none.
     */
    default void read(long nowNs, long pressureNs, double[] channels) {}

    /** Throws if it has failed. */
    default void check() {}

    /** Called at the end of every run, and on a fault. It must not throw. */
    default void makeSafe() {}

    @Override
    default void close() {}
}
