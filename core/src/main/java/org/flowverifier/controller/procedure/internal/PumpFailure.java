package org.flowverifier.controller.procedure.internal;

import org.flowverifier.controller.loop.FaultException;
import org.flowverifier.metrology.Words;

/** The fault of a pump-down that has stalled or timed out. */
public final class PumpFailure {
    public static final String CODE = "pump-failure";

    private PumpFailure() {}

    public static FaultException after(double pumpedS, double pressurePa, double targetPa) {
        return new FaultException(
                CODE,
                Words.format(
                        "After %.0f s of pumping the vessel is at %s Pa, and has not come to %s Pa. "
                                + "Inspect the pump, the vacuum valve, the inlet valve's seat and the gauge.",
                        pumpedS, Words.digits(pressurePa, 4), Words.digits(targetPa, 4)));
    }
}
