package org.flowverifier.controller.loop;

import java.util.List;
import java.util.concurrent.TimeUnit;

/** What a rig has beside its valves, gauge and thermometers. The loop calls it, so it never waits. */
public interface Instrument extends AutoCloseable {
    /** The names, with units, of the values that it adds to each sample. */
    default List<String> channels() {
        return List.of();
    }

    /** How often the loop runs. */
    default long periodNs() {
        return TimeUnit.MILLISECONDS.toNanos(1);
    }

    /** At start-up, and after a reset. */
    default void start(long nowNs) {}

    /** Every cycle. It fills in its channels as they were at the pressure's time, NaN where it has no value. */
    default void read(long nowNs, long pressureNs, double[] channels) {}

    /** Throws if it has failed. */
    default void check() {}

    /** At the end of every run, and on a fault. It must not throw. */
    default void makeSafe() {}

    @Override
    default void close() {}
}
