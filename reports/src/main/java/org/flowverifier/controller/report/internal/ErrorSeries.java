package org.flowverifier.controller.report.internal;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.flowverifier.controller.plot.internal.ErrorChart;
import org.flowverifier.metrology.mfc.Drift;

/** Errors that may be compared: those of one gas, one setpoint and one direction, in the journal's order. */
record ErrorSeries(List<Observation> observations) {

    Observation first() {
        return observations.get(0);
    }

    Observation latest() {
        return observations.get(observations.size() - 1);
    }

    /** The trend and the warning follow the same rules as the drift check of each measurement. */
    Drift drift() {
        List<Drift.Offset> dated = datedErrors();
        if (dated.isEmpty()) {
            return new Drift(first().errorPercent(), latest().errorPercent(), Optional.empty(), Optional.empty());
        }
        Drift trend = Drift.of(dated, tolerancePercent());
        return new Drift(
                trend.baseline(),
                latest().errorPercent(),
                trend.perDay(),
                trend.daysLeft().filter(Double::isFinite));
    }

    boolean isOutOfTolerance() {
        return Math.abs(latest().errorPercent()) > tolerancePercent();
    }

    boolean needsAttention() {
        return drift().needsAttention(tolerancePercent());
    }

    ErrorChart.Series chartSeries() {
        return first().direction()
                .series(
                        observations.stream()
                                .map(each -> new ErrorChart.Point(
                                        each.day(), each.errorPercent(), each.expandedPercent(), !each.dated()))
                                .toList(),
                        Drift.trendEnds(datedErrors()).stream()
                                .map(end -> new ErrorChart.Vertex(end.day(), end.value()))
                                .toList());
    }

    private double tolerancePercent() {
        return latest().tolerancePercent().orElse(Double.POSITIVE_INFINITY);
    }

    private List<Drift.Offset> datedErrors() {
        return observations.stream()
                .filter(Observation::dated)
                .sorted(Comparator.comparing(Observation::time))
                .map(each -> new Drift.Offset(each.day(), each.errorPercent()))
                .toList();
    }
}
