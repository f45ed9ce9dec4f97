package org.flowverifier.simulator;

import org.flowverifier.metrology.Words;

/** A failure of the simulated box. A chip's reset happens once, and every other fault lasts until it is cured. */
public enum InjectedFault {
    SPI_ERROR,
    CORRUPT_FRAMES,
    CHIP_RESET,
    STALLED_CONVERTER,
    BROKEN_READY_WIRE,
    OPEN_THERMOMETER,
    SHORTED_THERMOMETER,
    GAUGE_OVER_RANGE,
    GAUGE_UNDER_RANGE,
    FROZEN_GAUGE,
    EMERGENCY_STOP,
    DEAD_PUMP,
    NO_PURGE_GAS,
    INLET_STUCK_SHUT,
    INLET_STUCK_OPEN,
    OUTLET_STUCK_SHUT,
    DEAD_MICROPHONE,
    STALLED_PISTON,
    DEAD_ENCODER,
    LIMIT_SWITCH,
    DEAD_HOME_SWITCH,
    SATURATED_DIFFERENTIAL,
    MOTOR_DRIVER_RESET,
    OVERHEATED_MOTOR_DRIVER;

    public String label() {
        return Words.label(this);
    }
}
