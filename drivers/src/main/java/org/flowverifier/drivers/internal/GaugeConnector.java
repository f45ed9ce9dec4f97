package org.flowverifier.drivers.internal;

import com.pi4j.io.gpio.digital.DigitalInput;
import com.pi4j.io.spi.Spi;
import com.pi4j.io.spi.SpiMode;

/** The board's pins that are reserved for the pressure gauge. Each method claims its pins, so call it at most once. */
public interface GaugeConnector {
    /** The device on SPI bus 0, chip select 0. */
    Spi spi(SpiMode mode);

    /** The data-ready input, which is active low. */
    DigitalInput dataReady();
}
