package org.flowverifier.controller.rateofrise;

import org.flowverifier.controller.procedure.internal.EnoughReadings;

/**
 * What the sequence, on the control loop's thread, and the estimator, on its own thread, tell each other. Each field has
 * one writer, so neither thread takes a lock.
 */
final class EstimatorLink {
    /** The estimator's decision at a review. */
    enum Next {
        FINISH,
        /** Pump down, and fill again. */
        REPEAT,
        /** Fill again from the present pressure, where the wall adsorbs less. */
        FILL_HIGHER
    }

    // Written by the sequence, before the first leak check.

    /** When the measurement began, after any purge and probe. */
    volatile double startS;

    volatile double expectedMolPerS;
    /** The standard uncertainty that noise may add to the flow without missing the target. */
    volatile double allowedNoiseMolPerS;
    /** The pressure at which a fill ends at the latest. */
    volatile double limitPa;
    /** How fast the pressure should rise during a fill. */
    volatile double ratePaPerS;

    // Written by the sequence, as each fill begins.

    /** The earliest time at which the fill may end. */
    volatile double earliestEndS;
    /** The time by which the gauge's noise should have averaged out. A fill that is still invalid then is ended. */
    volatile double usualEndS;

    // Written by the estimator.

    /** Set before {@link #enough} ends a review. */
    volatile Next next = Next.FINISH;

    final EnoughReadings enough = new EnoughReadings();
}
