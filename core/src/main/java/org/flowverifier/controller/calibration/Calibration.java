package org.flowverifier.controller.calibration;

import org.flowverifier.metrology.uncertainty.Estimate;
import org.jspecify.annotations.Nullable;

/**
 * One constant of the rig, in SI.
 *
 * @param subject what it applies to, such as a gas or an MFC
 * @param replaces the config's value when it was found
 * @param resultId the id of the result that found it. Within that result it is absent, and so is the time
 */
public record Calibration(
        String name,
        @Nullable String subject,
        double value,
        double standardUncertainty,
        String unit,
        @Nullable Double replaces,
        @Nullable String resultId,
        @Nullable String time) {
    public static Calibration of(String name, @Nullable String subject, Estimate found, String unit) {
        return new Calibration(name, subject, found.value(), found.standardUncertainty(), unit, null, null, null);
    }

    public Calibration replacing(double configured) {
        return new Calibration(name, subject, value, standardUncertainty, unit, configured, resultId, time);
    }

    public Calibration foundBy(String id, String when) {
        return new Calibration(name, subject, value, standardUncertainty, unit, replaces, id, when);
    }

    public Estimate estimate() {
        return Estimate.of(value, standardUncertainty);
    }
}
