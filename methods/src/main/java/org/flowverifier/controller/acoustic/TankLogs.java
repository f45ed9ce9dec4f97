package org.flowverifier.controller.acoustic;

import java.util.List;
import java.util.Optional;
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
import org.flowverifier.metrology.acoustic.OutflowEstimator;

/** Analyzes a tank's log: either the box's own recording, which names its stages, or a file from another logger. */
public final class TankLogs {
    private static final List<String> OTHER_FLOWS =
            List.of("Gas also leaves outside the span that was analyzed, which is the log's largest blow-down.");

    private TankLogs() {}

    public static Analysis analyze(LogSource file, Config config, Request request) {
        var log = new TankLogFile(file, config, request, Column.Need.IF_THERE);
        TankAnalyzer analyzer = analyzer(log, config, request);
        return Analysis.of(
                AcousticTask.of(request) == AcousticTask.LEAK_TEST
                        ? analyzer.leak(log.shut())
                        : log.recording()
                                .map(run -> run.flow(analyzer))
                                .orElseGet(() -> withoutStages(log, file, analyzer)),
                log.summary);
    }

    /** Calibrates the wavenumber from logs of the shut tank, at one pressure or several. */
    public static Analysis calibrate(List<LogSource> files, Config config, Request request) {
        List<TankLogFile> logs = files.stream()
                .map(file -> new TankLogFile(file, config, request, Column.Need.ALWAYS))
                .toList();
        if (logs.stream().map(log -> log.main().mode()).distinct().count() > 1) {
            throw new InputException("The logs hold different modes. Choose one with --mode.");
        }
        Finding finding = analyzer(logs.get(0), config, request)
                .calibration(logs.stream().map(TankLogFile::shut).toList());
        for (TankLogFile log : logs) {
            finding = Analysis.of(finding, log.summary).findings().get(0);
        }
        return new Analysis(
                List.of(finding),
                logs.stream()
                        .map(log -> log.summary)
                        .filter(LogReader.Summary::simulated)
                        .findFirst()
                        .orElse(logs.get(0).summary));
    }

    private static TankAnalyzer analyzer(TankLogFile log, Config config, Request request) {
        return new TankAnalyzer(
                config, request.gas(), AcousticOptions.of(request), log.main().mode());
    }

    private static Finding withoutStages(TankLogFile log, LogSource file, TankAnalyzer analyzer) {
        if (file.hasSpan() && !analyzer.options.settled()) {
            return analyzer.whileFlowing(log.modes());
        }
        return BlowDown.find(analyzer.resonator, log.main().run().flowing())
                .flatMap(found -> (analyzer.options.settled()
                                ? analyzer.estimator.findSettled(log.whole()).map(analyzer::settled)
                                : Optional.of(
                                        analyzer.whileFlowing(OutflowEstimator.cutLike(found.blowDown(), log.modes()))))
                        .map(finding -> finding.withWarnings(found.hasOthers() ? OTHER_FLOWS : List.of())))
                .orElseGet(analyzer::noFall);
    }
}
