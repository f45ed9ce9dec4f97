package org.flowverifier.realtime.feedback;

/** The state of the feedback loop's lock on its mode. */
public enum Lock {
    /** The loop has not been told to sustain a mode. */
    OFF,
    /** The loop is measuring the round-trip delay, or is still waiting for its test click to return. */
    TIMING,
    /** The microphone's signal is too weak. */
    FAINT,
    SETTLING,
    HELD
}
