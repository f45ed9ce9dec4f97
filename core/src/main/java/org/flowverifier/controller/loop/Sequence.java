package org.flowverifier.controller.loop;

import java.util.Set;
import org.flowverifier.drivers.Valve;

/** A method's stages. It runs on the loop's thread, so it never waits. */
public interface Sequence {
    /**
     * Takes each reading, and says whether the run goes on. A {@link FaultException} latches; an {@link InputException}
     * ends this run alone.
     */
    boolean step(Sample sample);

    /** On the cycles between readings, for a valve that is timed more finely than they come. */
    default void tick(double timeS) {}

    String stage();

    /** The valves to hold open. The set must never change. */
    Set<Valve> valves();
}
