package org.flowverifier.controller.procedure;

import java.util.OptionalDouble;
import org.flowverifier.controller.loop.Sample;
import org.flowverifier.controller.loop.Sequence;
import org.flowverifier.controller.result.Finding;

/** One live run of a method. */
public interface Procedure {
    Sequence sequence();

    /** Takes each sample of the run from the ring buffer, on a thread of its own. */
    void estimate(Sample sample);

    /** A rough flow so far, for the live values. It is called on another thread than {@link #estimate}, and must not wait. */
    default OptionalDouble flowEstimateMolPerS() {
        return OptionalDouble.empty();
    }

    /** Called once the run has ended and every sample has been taken. */
    Finding finding();
}
