package org.flowverifier.controller.acoustic;

import java.util.List;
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

/** Reads logs of a tank: the box's own recordings, which name their stages, or anyone's. */
public final class TankLogs {
    static final Column FREQUENCY = Column.of("frequency_Hz", Dimension.FREQUENCY, Column.Need.WITH_GAPS);

    /** One of the first two is empty. */
    private record Log(TankReadings run, TankLog plain, LogReader.Summary summary) {
        TankLog shut() {
            return plain.size() > 0 ? plain : run.blowDown.before();
        }
    }

    private TankLogs() {}

    public static Analysis analyze(LogSource file, Config config, Request request) {
        var findings = new TankFindings(config, request);
        if (request.mode().isEmpty() && config.acoustic().modes().size() > 1) {
            throw modeNeeded(config);
        }
        Log log = read(file, request, Column.Need.IF_THERE);
        if (Task.of(request) == Task.LEAK_TEST) {
            return Analysis.of(findings.leak(log.shut()), log.summary);
        } else if (log.plain.size() == 0) {
            return Analysis.of(log.run.flow(findings), log.summary);
        } else if (file.hasSpan()) {
            return Analysis.of(
                    findings.flow(new BlowDown(new TankLog(), log.plain, new TankLog(), false)), log.summary);
        }
        return Analysis.of(
                BlowDown.find(findings.resonator, log.plain)
                        .map(found -> findings.flow(found.blowDown())
                                .withWarnings(
                                        found.hasOthers()
                                                ? List.of(
                                                        "Gas also leaves outside the span that was analyzed, which is the log's largest blow-down.")
                                                : List.of()))
                        .orElseGet(() -> findings.flow(OutflowEstimator.noFall())),
                log.summary);
    }

    /** From logs of the shut tank, at one pressure or several. */
    public static Analysis calibrate(List<LogSource> files, Config config, Request request) {
        var findings = new TankFindings(config, request);
        if (request.mode().isEmpty() && config.acoustic().modes().size() > 1) {
            throw modeNeeded(config);
        }
        List<Log> logs = files.stream()
                .map(file -> read(file, request, Column.Need.ALWAYS))
                .toList();
        Finding finding = findings.calibration(logs.stream().map(Log::shut).toList());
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

    private static InputException modeNeeded(Config config) {
        return new InputException("A log does not say which mode it followed. Add --mode with one of "
                + config.acoustic().modes().stream().map(Mode::index).toList() + ".");
    }

    private static Log read(LogSource file, Request request, Column.Need wall) {
        var run = new TankReadings();
        var plain = new TankLog();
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
                        plain.add(row.value(0), row.value(1), row.value(2), row.value(3));
                    }
                });
        summary.requireGas(request.gas());
        return new Log(run, plain, summary);
    }
}
