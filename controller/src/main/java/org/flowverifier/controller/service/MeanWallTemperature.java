package org.flowverifier.controller.service;

import java.util.DoubleSummaryStatistics;
import java.util.Map;
import java.util.function.Consumer;
import org.flowverifier.controller.logs.Column;
import org.flowverifier.controller.loop.Sample;
import org.flowverifier.controller.result.Finding;

/** Averages the wall's temperature over a run, so that every stored result can state its conditions on a certificate. */
final class MeanWallTemperature implements Consumer<Sample> {
    private static final String KEY = Column.WALL.example();

    private final DoubleSummaryStatistics readingsK = new DoubleSummaryStatistics();

    /** Runs on the recorder's thread, not in the control loop. */
    @Override
    public synchronized void accept(Sample sample) {
        if (Double.isFinite(sample.wallK())) {
            readingsK.accept(sample.wallK());
        }
    }

    /** A method's own figure is kept, because it is for the span that was fitted. */
    synchronized Finding addTo(Finding finding) {
        return readingsK.getCount() == 0
                        || !finding.problems().isEmpty()
                        || finding.details().containsKey(KEY)
                ? finding
                : finding.withDetails(Map.of(KEY, readingsK.getAverage()));
    }
}
