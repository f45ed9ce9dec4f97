package org.flowverifier.controller.mfc.internal;

import org.flowverifier.controller.result.Request;
import org.flowverifier.controller.result.Result;
import org.flowverifier.controller.result.internal.CalibrationPoint;

/** Measures one point of an MFC's calibration. */
@FunctionalInterface
public interface PointMeasurer {
    /**
     * Returns the point's own result.
     *
     * @param point goes into the result's details
     * @param check throws if the MFC did not hold its setpoint. It must be run before the result is stored
     */
    Result measure(Request.Text request, CalibrationPoint point, Runnable check);
}
