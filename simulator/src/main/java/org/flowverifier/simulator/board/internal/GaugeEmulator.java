package org.flowverifier.simulator.board.internal;

import java.util.Set;
import org.flowverifier.simulator.InjectedFault;

/** A digital pressure gauge on the simulated board. It runs in the board's time, on the thread that advances that time. */
public interface GaugeEmulator {
    /** When the gauge takes its next sample. The board steps the plant to exactly that time. */
    long nextSampleNs();

    /**
     * Takes the sample that is due, and moves {@link #nextSampleNs} on.
     *
     * @param pressurePa the plant's reading, which has the configured lag and noise already
     * @param faults the board's faults that have been injected and not cured
     */
    void sample(double pressurePa, Set<InjectedFault> faults);

    /** Called after the samples up to this time. A gauge whose output is delayed delivers here what has become due. */
    default void advanceTo(long timeNs) {}

    /** Begins or ends a fault that only this make of gauge has. */
    default void setFault(String label, boolean present) {}
}
