package org.flowverifier.controller.result.internal;

import java.util.Map;

/**
 * The details that mark a measurement as a point of an MFC's calibration.
 *
 * @param calibrationPoint its place in the calibration, from 1
 * @param way {@link MfcCalibrationDetails.Point#UP} or {@link MfcCalibrationDetails.Point#DOWN}
 */
public record CalibrationPoint(int calibrationPoint, String way) {
    public static boolean isPoint(Map<String, Object> details) {
        return details.containsKey("calibration_point");
    }

    /** Whether the details are of a measurement whose setpoint was approached from above. */
    public static boolean isDownward(Map<String, Object> details) {
        return MfcCalibrationDetails.Point.DOWN.equals(details.get("way"));
    }
}
