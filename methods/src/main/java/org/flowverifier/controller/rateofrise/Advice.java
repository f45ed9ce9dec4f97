package org.flowverifier.controller.rateofrise;

import org.flowverifier.controller.loop.Acquisition;

/** What the sequence and the estimator tell each other across their threads. Each field has one writer. */
final class Advice {
    /** What follows a fill and its checks. */
    enum Next {
        FINISH,
        /** Pump down, and fill again. */
        REPEAT,
        /** Fill on from the present pressure, where the wall takes less. */
        FILL_HIGHER
    }

    /** From the sequence, before the leak check: the flow, and the standard uncertainty that noise may give to it. */
    volatile double expectedMolPerS;

    volatile double noiseMolPerS;
    /** From the sequence, as a fill begins: the earliest time at which it may end. */
    volatile double earliestEndS;
    /** Likewise: the time by which the gauge's noise should have averaged out. A fill that is invalid then is given up. */
    volatile double usualEndS;
    /** Likewise: when the measurement began, after any purge, the pressure at which its fills end, and how fast they should rise. */
    volatile double begunS;

    volatile double limitPa;
    volatile double ratePaPerS;
    /** From the estimator, before it ends a review. */
    volatile Next next = Next.FINISH;
    /** From the estimator: the time of the first reading of a stage after which more would not lower the uncertainty. */
    volatile double enoughS = Double.NEGATIVE_INFINITY;

    /** It is followed after a fixed delay, so that a run does not depend on when the estimator's thread was woken. */
    boolean isEnough(double enteredS, double nowS) {
        double givenS = enoughS;
        return givenS > enteredS && nowS >= givenS + Acquisition.CONSUMER_DELAY_S;
    }
}
