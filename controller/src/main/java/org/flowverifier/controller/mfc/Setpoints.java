package org.flowverifier.controller.mfc;

import org.flowverifier.controller.config.MfcConfig;
import org.flowverifier.controller.mfc.internal.AlicatSetpoints;
import org.flowverifier.drivers.serial.SerialLine;

/** Whoever sets an MFC. Setpoints are in its own unit. Each call returns once it is done, or throws. */
public interface Setpoints extends AutoCloseable {
    void set(double setpoint);

    /** After a measurement: throws if the MFC did not hold it. */
    default void verify(double setpoint) {}

    @Override
    default void close() {}

    /** It must be set for the MFC's gas. */
    static Setpoints alicat(MfcConfig mfc, SerialLine line) {
        return new AlicatSetpoints(mfc, line);
    }
}
