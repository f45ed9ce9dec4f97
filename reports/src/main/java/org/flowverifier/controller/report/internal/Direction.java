package org.flowverifier.controller.report.internal;

import java.util.List;
import org.flowverifier.controller.plot.internal.ErrorChart;
import org.flowverifier.controller.result.internal.MfcCalibrationDetails;
import org.jspecify.annotations.Nullable;

/** The side from which an MFC reached its setpoint. Hysteresis makes the errors of the two sides differ. */
enum Direction {
    UP("Up", "On the way up", ErrorChart.Marker.UP),
    DOWN("Down", "On the way down", ErrorChart.Marker.DOWN),
    /** A single measurement does not record the side. */
    UNKNOWN("Single", "Single measurements", ErrorChart.Marker.SQUARE);

    final String label;
    private final String legend;
    private final ErrorChart.Marker marker;

    Direction(String label, String legend, ErrorChart.Marker marker) {
        this.label = label;
        this.legend = legend;
        this.marker = marker;
    }

    /** From the {@code way} of a calibration's point. */
    static Direction of(@Nullable Object way) {
        return MfcCalibrationDetails.Point.UP.equals(way)
                ? UP
                : MfcCalibrationDetails.Point.DOWN.equals(way) ? DOWN : UNKNOWN;
    }

    ErrorChart.Series series(List<ErrorChart.Point> points, List<ErrorChart.Vertex> line) {
        return new ErrorChart.Series(legend, marker, points, line);
    }
}
