package org.flowverifier.drivers;

import java.util.List;
import org.flowverifier.drivers.internal.SensorChannel;

/**
 * The driver of the pressure gauge. Only the control loop calls it, so no method but {@link #close} may wait, and none may
 * allocate while the gauge is healthy.
 */
public interface Gauge {
    /** Forgets the last reading and any failure. The loop calls it at start-up and after each reset. */
    void start(long nowNs);

    /**
     * Returns whether there is a new reading. The loop calls it on every cycle. If the gauge has failed, it throws a
     * {@link HardwareException} once, and then returns false until the next {@link #start}.
     */
    boolean poll(long nowNs);

    /** Between runs, the loop may poll this seldom without losing a reading or its time. By default it polls at its full rate. */
    default long idlePollNs() {
        return 0;
    }

    /** The last reading, or NaN before the first. */
    double pressurePa();

    /** The time of the last reading, on the loop's clock. */
    long timeNs();

    /** The number of readings that were never read, or that arrived damaged. */
    long missedCount();

    boolean isOverRange();

    /** Whether the reading is further below zero than noise or a drifted zero can explain. */
    boolean isUnderRange();

    /**
     * Whether the driver is still connecting. The loop waits for the first reading, with the valves shut, for as long as this
     * is true, so it must become false after a timeout. Otherwise 100 cycles without a reading are a fault.
     */
    default boolean isConnecting() {
        return false;
    }

    /** The fault's message when the readings have stopped. It says what to inspect. */
    default String staleMessage() {
        return "The pressure gauge has stopped giving readings. Inspect its power and its cable.";
    }

    /** What the self-test says of the connection to the gauge while readings arrive. Any thread may call it. */
    default String selfTestMessage() {
        return "The gauge's readings arrive.";
    }

    /**
     * One channel for each range, lowest first, through which the driver passes every pressure. A driver without them cannot be
     * calibrated by the box. Any thread may call it.
     */
    default List<SensorChannel> channels() {
        return List.of();
    }

    /** Releases the driver's own port or thread. The board releases its pins itself. */
    default void close() {}
}
