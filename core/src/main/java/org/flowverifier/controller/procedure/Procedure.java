package org.flowverifier.controller.procedure;

import org.flowverifier.controller.loop.Sample;
import org.flowverifier.controller.loop.Sequence;
import org.flowverifier.controller.result.Finding;

/** One live run of a method. */
public interface Procedure {
    Sequence sequence();

    /** Takes each sample of the run from the ring buffer, on a thread of its own. */
    void estimate(Sample sample);

    /** Called once the run has ended and every sample has been taken. */
    Finding finding();
}
