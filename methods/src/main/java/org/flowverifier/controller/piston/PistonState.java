package org.flowverifier.controller.piston;

/** The states of the piston's sequences, which {@link PistonTables} defines. Several states may share one {@link PistonStage}. */
enum PistonState {
    HOME,
    PARK,
    PUMP_DOWN,
    PUMP_ON,
    FILL,
    REST,
    PROBE_ZERO,
    PROBE_SETTLE,
    PROBE,
    PARK_FOR_REFILL,
    BLANK_ZERO,
    BLANK_SETTLE,
    BLANK,
    PARK_FOR_STROKE,
    ZERO,
    SETTLE,
    RECORD,
    VOLUME_CHECK,
    FINAL_ZERO,
    TRIANGLE,
    ZERO_BEFORE,
    RISE,
    ZERO_AFTER,
    RELEASE
}
