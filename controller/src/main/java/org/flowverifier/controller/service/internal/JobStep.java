package org.flowverifier.controller.service.internal;

import java.util.List;
import org.flowverifier.controller.mfc.internal.CalibrationStep;
import org.jspecify.annotations.Nullable;

/**
 * A step of a job that makes several runs. Exactly one field is set.
 *
 * @param testing the parts that the self-test has begun to test
 */
public record JobStep(
        @Nullable CalibrationStep calibration, @Nullable List<String> testing) {
    public static JobStep of(CalibrationStep calibration) {
        return new JobStep(calibration, null);
    }

    public static JobStep ofTesting(List<String> parts) {
        return new JobStep(null, parts);
    }
}
