package org.flowverifier.controller.procedure.internal;

import org.flowverifier.controller.loop.Acquisition;

/** How an estimator tells its sequence that a state has enough readings. Only the estimator's thread writes, so neither takes a lock. */
public final class EnoughReadings {
    private volatile double foundS = Double.NEGATIVE_INFINITY;

    /** Takes the time of the reading at which there were enough. */
    public void foundAt(double timeS) {
        foundS = timeS;
    }

    /** For the estimator: whether it has already answered for the state that was entered at this time. */
    public boolean wasFoundAfter(double enteredS) {
        return foundS > enteredS;
    }

    /**
     * For the sequence: whether the state that was entered at this time may end. The answer takes effect after a fixed delay, so
     * that a run does not depend on when the estimator's thread was woken.
     */
    public boolean mayEnd(double enteredS, double nowS) {
        double timeS = foundS;
        return timeS > enteredS && nowS >= timeS + Acquisition.CONSUMER_DELAY_S;
    }
}
