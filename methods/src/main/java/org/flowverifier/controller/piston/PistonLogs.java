package org.flowverifier.controller.piston;

import java.util.List;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.logs.Column;
import org.flowverifier.controller.logs.LogReader;
import org.flowverifier.controller.logs.LogSource;
import org.flowverifier.controller.piston.internal.PistonOptions;
import org.flowverifier.controller.procedure.Analysis;
import org.flowverifier.controller.result.Request;
import org.flowverifier.metrology.units.Dimension;

/** Analyzes a piston's log: either the box's own recording, which names its stages, or a file from another logger. */
public final class PistonLogs {
    static final Column DIFFERENCE = Column.of("differential_pressure_Pa", Dimension.PRESSURE, Column.Need.ALWAYS)
            .knownBy("diff|delta|^(d|δ|∆).?p(?![a-z])");
    static final Column COUNTS = Column.named("encoder_counts", "encod|count");
    static final Column RANGE = Column.named("gauge_range", "^gauge.range").needed(Column.Need.IF_THERE);
    static final Column NEIGHBOUR = Column.of("neighbour_range_Pa", Dimension.PRESSURE, Column.Need.IF_THERE)
            .knownBy("^neighbour.range");

    private PistonLogs() {}

    public static Analysis analyze(LogSource file, Config config, Request request) {
        var analyzer = new PistonAnalyzer(config, request, PistonOptions.of(request), false);
        var readings = new PistonReadings();
        LogReader.Summary summary = LogReader.read(
                file,
                List.of(Column.TIME, Column.PRESSURE, Column.WALL, Column.SPREAD, DIFFERENCE, COUNTS, RANGE, NEIGHBOUR),
                row -> readings.add(
                        row.stage().orElse(""),
                        row.value(0),
                        row.value(1),
                        row.value(2),
                        row.value(3),
                        row.value(4),
                        row.value(5),
                        row.value(6),
                        row.value(7)));
        summary.requireGas(request.gas());
        return Analysis.of(
                readings.unstaged().isPresent() && request.isMeasurement()
                        ? analyzer.analyzeUnstaged(readings.unstaged().get(), file)
                        : List.of(analyzer.analyze(readings)),
                summary);
    }
}
