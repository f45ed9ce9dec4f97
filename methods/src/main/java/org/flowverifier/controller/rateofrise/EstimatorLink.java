package org.flowverifier.controller.rateofrise;

import org.flowverifier.controller.loop.Acquisition;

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

    /** Set before {@link #enoughS} ends a review. */
    volatile Next next = Next.FINISH;
    /** The time of the last reading at which a stage was found to have enough readings. */
    volatile double enoughS = Double.NEGATIVE_INFINITY;

    /**
     * Whether the state that was entered at the given time has enough readings. The answer takes effect after a fixed
     * delay, so that a run does not depend on when the estimator's thread was woken.
     */
    boolean hasEnough(double enteredS, double nowS) {
        double foundS = enoughS;
        return foundS > enteredS && nowS >= foundS + Acquisition.CONSUMER_DELAY_S;
    }
}
