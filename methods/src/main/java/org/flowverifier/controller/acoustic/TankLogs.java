package org.flowverifier.controller.acoustic;

import java.util.List;
import org.flowverifier.controller.acoustic.internal.AcousticOptions;
import org.flowverifier.controller.acoustic.internal.AcousticTask;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.logs.Column;
import org.flowverifier.controller.logs.LogReader;
import org.flowverifier.controller.logs.LogSource;
import org.flowverifier.controller.procedure.Analysis;
import org.flowverifier.controller.result.Finding;
import org.flowverifier.controller.result.Request;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.acoustic.BlowDown;
import org.flowverifier.metrology.acoustic.Mode;
import org.flowverifier.metrology.acoustic.OutflowEstimator;
import org.flowverifier.metrology.acoustic.TankLog;
import org.flowverifier.metrology.units.Dimension;

/** Analyzes a tank's log: either the box's own recording, which names its stages, or a file from another logger. */
public final class TankLogs {
    static final Column FREQUENCY = Column.of("frequency_Hz", Dimension.FREQUENCY, Column.Need.WITH_GAPS);

    /** A recording's readings go to the run, and those of a log without stages to the other, so one of the two is empty. */
    private record Log(TankReadings run, TankLog unstaged, LogReader.Summary summary) {
        TankLog shut() {
            return unstaged.size() > 0 ? unstaged : run.blowDown.before();
        }
    }

    private TankLogs() {}

    public static Analysis analyze(LogSource file, Config config, Request request) {
        TankAnalyzer analyzer = analyzer(config, request);
        Log log = read(file, request, Column.Need.IF_THERE);
        if (AcousticTask.of(request) == AcousticTask.LEAK_TEST) {
            return Analysis.of(analyzer.leak(log.shut()), log.summary);
        } else if (log.unstaged.size() == 0) {
            return Analysis.of(log.run.flow(analyzer), log.summary);
        } else if (file.hasSpan()) {
            return Analysis.of(
                    analyzer.flow(new BlowDown(new TankLog(), log.unstaged, new TankLog(), false)), log.summary);
        }
        return Analysis.of(
                BlowDown.find(analyzer.resonator, log.unstaged)
                        .map(found -> analyzer.flow(found.blowDown())
                                .withWarnings(
                                        found.hasOthers()
                                                ? List.of(
                                                        "Gas also leaves outside the span that was analyzed, which is the log's largest blow-down.")
                                                : List.of()))
                        .orElseGet(() -> analyzer.flow(OutflowEstimator.noFall())),
                log.summary);
    }

    /** Calibrates the wavenumber from logs of the shut tank, at one pressure or several. */
    public static Analysis calibrate(List<LogSource> files, Config config, Request request) {
        TankAnalyzer analyzer = analyzer(config, request);
        List<Log> logs = files.stream()
                .map(file -> read(file, request, Column.Need.ALWAYS))
                .toList();
        Finding finding = analyzer.calibration(logs.stream().map(Log::shut).toList());
        for (Log log : logs) {
            finding = Analysis.of(finding, log.summary).findings().get(0);
        }
        return new Analysis(
                List.of(finding),
                logs.stream()
                        .map(Log::summary)
                        .filter(LogReader.Summary::simulated)
                        .findFirst()
                        .orElse(logs.get(0).summary));
    }

    private static TankAnalyzer analyzer(Config config, Request request) {
        AcousticOptions options = AcousticOptions.of(request);
        List<Mode> modes = config.acoustic().modes();
        if (options.mode().isEmpty() && modes.size() > 1) {
            throw new InputException("A log does not say which mode it followed. Add --mode with one of "
                    + modes.stream().map(Mode::index).toList() + ".");
        }
        return new TankAnalyzer(config, request.gas(), options);
    }

    private static Log read(LogSource file, Request request, Column.Need wall) {
        var run = new TankReadings();
        var unstaged = new TankLog();
        LogReader.Summary summary = LogReader.read(
                file,
                List.of(Column.TIME, Column.PRESSURE, FREQUENCY, Column.WALL.needed(wall), Column.SPREAD),
                row -> {
                    if (row.stage().isPresent()) {
                        run.add(
                                row.value(0),
                                row.value(1),
                                row.value(2),
                                row.value(3),
                                row.stage().get());
                    } else if (row.value(2) > 0 && row.value(0) >= file.firstS() && row.value(0) <= file.lastS()) {
                        unstaged.add(row.value(0), row.value(1), row.value(2), row.value(3));
                    }
                });
        summary.requireGas(request.gas());
        return new Log(run, unstaged, summary);
    }
}
