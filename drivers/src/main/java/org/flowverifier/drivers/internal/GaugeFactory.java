package org.flowverifier.drivers.internal;

import org.flowverifier.drivers.Gauge;

/** Makes the driver of a pressure gauge when the board is opened. */
@FunctionalInterface
public interface GaugeFactory {
    /** Runs before the control loop starts, so it may start a thread. A gauge that is not wired to the board ignores the connector. */
    Gauge open(GaugeConnector connector);
}
