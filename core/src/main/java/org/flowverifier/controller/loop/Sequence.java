package org.flowverifier.controller.loop;

import java.util.Set;
import org.flowverifier.drivers.Valve;

/** A method's stages. It runs on the loop's thread, so it must never wait. */
public interface Sequence {
    /**
     * Takes each reading, and says whether the run goes on. A {@link FaultException} latches a fault, whereas an {@link
     * InputException} only ends this run.
     */
    boolean step(Sample sample);

    /** Called on the cycles between readings, for a valve that must be timed more finely than the readings arrive. */
    default void tick(double timeS) {}

    String stage();

    /**
     * The valves to hold open. The loop compares sets by identity, so a set must not change once it has been returned.
     */
    Set<Valve> valves();
}
