package org.flowverifier.controller.result.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.flowverifier.controller.Version;
import org.flowverifier.controller.calibration.Calibration;
import org.flowverifier.controller.result.Finding;
import org.jspecify.annotations.Nullable;

/** The calibrations that the result used and made, and where its readings are. */
public record Traceability(
        List<Calibration> calibrations,
        @Nullable List<Calibration> calibrated,
        long lostSamples,
        @Nullable String recording,
        String softwareVersion) {
    /** An invalid run makes no calibration. */
    public static Traceability of(Finding finding, long lostSamples, Optional<Path> recording) {
        boolean calibrates =
                !finding.calibrated().isEmpty() && finding.problems().isEmpty();
        return new Traceability(
                finding.used(),
                calibrates ? finding.calibrated() : null,
                lostSamples,
                recording.map(Path::toString).orElse(null),
                Version.NUMBER);
    }
}
