package org.flowverifier.drivers.serial.internal;

/** The parity of a serial port that has 8 data bits and 1 stop bit. */
public enum Parity {
    NONE,
    ODD,
    EVEN
}
