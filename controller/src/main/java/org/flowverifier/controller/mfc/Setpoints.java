package org.flowverifier.controller.mfc;

import org.flowverifier.controller.config.MfcConfig;
import org.flowverifier.controller.mfc.internal.MfcMake;
import org.flowverifier.controller.mfc.internal.SerialSetpoints;
import org.flowverifier.drivers.serial.SerialLine;

/** Sets an MFC's flow, through a driver, the tool or an operator. Setpoints are in the MFC's own unit. Each call blocks until it is done, or throws. */
public interface Setpoints extends AutoCloseable {
    void set(double setpoint);

    /** Is called after a measurement. Throws if the MFC did not hold the setpoint. */
    default void verify(double setpoint) {}

    @Override
    default void close() {}

    /** Sets an Alicat, whose selected gas must be the config's. */
    static Setpoints alicat(MfcConfig mfc, SerialLine line) {
        return new SerialSetpoints(MfcMake.named("alicat"), mfc, line, SerialSetpoints.USUAL_TIMEOUT);
    }
}
