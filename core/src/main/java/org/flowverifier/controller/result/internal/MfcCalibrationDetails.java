package org.flowverifier.controller.result.internal;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.flowverifier.controller.result.Result;
import org.jspecify.annotations.Nullable;

/**
 * The details of an MFC's calibration over its range. Flows are in the MFC's own unit. A name that begins with u is the
 * standard uncertainty of the figure before it. The figures and the points are null if no point was measured, and so is any
 * figure that needs more points than there are.
 *
 * @param correction the coefficients of the true flow as a polynomial in the setpoint, lowest power first
 * @param runs the ids of the measurements
 */
public record MfcCalibrationDetails(
        String serial,
        String note,
        double fullScale,
        String unit,
        @JsonProperty("mol_s_per_unit") double molPerSPerUnit,
        String referenceConditions,
        double tolerancePercentOfReading,
        double tolerancePercentOfFullScale,
        @Nullable Double gainErrorPercent,
        @Nullable Double uGainErrorPercent,
        @Nullable Double linearityPercentFs,
        @Nullable Double uLinearityPercentFs,
        @Nullable Double hysteresisPercentFs,
        @Nullable Double uHysteresisPercentFs,
        @Nullable Double repeatabilityPercentFs,
        @Nullable List<Double> correction,
        @Nullable List<Point> points,
        List<String> runs) {
    /** The task of a result that has these details. */
    public static final String TASK = "mfc";

    /**
     * The mean of the measurements at one setpoint, approached from one side.
     *
     * @param way {@link #UP} or {@link #DOWN}
     */
    public record Point(
            double setpoint,
            String way,
            double flow,
            double errorPercent,
            double uErrorPercent,
            double tolerancePercent,
            String verdict) {
        public static final String UP = "up";
        public static final String DOWN = "down";
    }

    /** Empty for any other kind of result. */
    public static Optional<MfcCalibrationDetails> of(Result result) {
        return TASK.equals(result.task())
                ? Optional.of(DetailsRecords.fromMap(result.details(), MfcCalibrationDetails.class))
                : Optional.empty();
    }

    public List<Point> measuredPoints() {
        return Objects.requireNonNullElse(points, List.of());
    }
}
