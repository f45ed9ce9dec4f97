package org.flowverifier.controller.mfc.internal;

import java.util.List;
import org.flowverifier.controller.result.Result;
import org.flowverifier.controller.result.internal.CalibrationPoint;
import org.flowverifier.controller.result.internal.MfcCalibrationDetails;
import org.jspecify.annotations.Nullable;

/**
 * Where an MFC's calibration stands. It is reported when a point begins, and again with an outcome when the point is done.
 *
 * @param setpoints in the MFC's own unit, lowest first. Each repeat goes up through them, and down again
 * @param number the point's place in the whole calibration, from 1
 */
public record CalibrationStep(
        List<Double> setpoints,
        String unit,
        int repeats,
        int number,
        @Nullable Outcome outcome) {

    /** A valid point has an error with its expanded uncertainty, and an invalid one has a problem. */
    public record Outcome(
            double errorPercent,
            double expandedPercent,
            @Nullable String verdict,
            @Nullable String problem) {
        public static Outcome of(Result run) {
            Double errorPercent = run.errorPercent();
            Double expanded = run.relativeExpandedUncertainty();
            return run.valid() && errorPercent != null && expanded != null
                    ? new Outcome(errorPercent, (100 + errorPercent) * expanded, run.verdict(), null)
                    : new Outcome(
                            0, 0, null, run.problems().stream().findFirst().orElse(""));
        }
    }

    public int count() {
        return repeats * cycle();
    }

    /** The place in {@link #setpoints} of the point that has this number. */
    public int levelOf(int pointNumber) {
        int place = (pointNumber - 1) % cycle();
        return Math.min(place, cycle() - 1 - place);
    }

    public double setpoint() {
        return setpoints.get(levelOf(number));
    }

    public boolean startsRepeat() {
        return (number - 1) % cycle() == 0;
    }

    public boolean rising() {
        return (number - 1) % cycle() < setpoints.size();
    }

    public CalibrationPoint point() {
        return new CalibrationPoint(
                number, rising() ? MfcCalibrationDetails.Point.UP : MfcCalibrationDetails.Point.DOWN);
    }

    public CalibrationStep next() {
        return new CalibrationStep(setpoints, unit, repeats, number + 1, null);
    }

    public CalibrationStep with(Outcome found) {
        return new CalibrationStep(setpoints, unit, repeats, number, found);
    }

    private int cycle() {
        return 2 * setpoints.size() - 1;
    }
}
