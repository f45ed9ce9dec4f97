package org.flowverifier.controller.procedure;

import org.flowverifier.controller.loop.Sample;
import org.flowverifier.controller.loop.Sequence;
import org.flowverifier.controller.result.Finding;

/** One live run of a method. */
public interface Procedure {
    Sequence sequence();

    /** The ring's consumer. It gets each sample of the run, on a thread of its own. */
    void estimate(Sample sample);

    /** Once the run has ended, and the ring has drained. */
    Finding finding();
}
