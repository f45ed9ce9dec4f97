package org.flowverifier.controller.rateofrise;

import java.util.List;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.logs.Column;
import org.flowverifier.controller.logs.LogReader;
import org.flowverifier.controller.logs.LogSource;
import org.flowverifier.controller.procedure.Analysis;
import org.flowverifier.controller.result.Request;
import org.flowverifier.drivers.Valve;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.rateofrise.Trace;

/** Analyses a log. The box's own recordings name their stages. In an external log, the fills are found from the pressure. */
public final class VesselLog {
    private VesselLog() {}

    public static Analysis analyze(LogSource source, Config config, Request request) {
        var setup = new RunSetup(config, request);
        TaskAnalysis.requirePossible(setup);
        var run = new RunReadings(config.gauge().settings().resolutionPa());
        var unstaged = new Trace();
        LogReader.Summary log =
                LogReader.read(source, List.of(Column.TIME, Column.PRESSURE, Column.WALL, Column.SPREAD), row -> {
                    double spreadK = Double.isNaN(row.value(3)) ? 0 : row.value(3);
                    if (row.stage().isPresent()) {
                        run.add(
                                row.value(0),
                                row.value(1),
                                row.value(2),
                                spreadK,
                                row.stage().get(),
                                row.isOpen(Valve.PARTITION));
                    } else {
                        unstaged.add(row.value(0), row.value(1), row.value(2), spreadK);
                    }
                });
        if (setup.task.admitsGas()) {
            log.requireGas(request.gas());
        }
        if (unstaged.size() == 0) {
            setup.requireTemperatureRise();
        }
        if (unstaged.size() == 0 && run.isPartitionOpen() && !setup.rig.hasPartition()) {
            throw new InputException(
                    "The partition valve was open, but the config has only one volume. Give the config of the rig that made the recording.");
        } else if (unstaged.size() == 0) {
            return Analysis.of(TaskAnalysis.finding(setup, run), log);
        } else if (!request.isMeasurement()) {
            throw new InputException(
                    "A calibration needs the box's own recording of it, which says when each valve moved.");
        } else if (setup.options.partitionOpen().isEmpty() && setup.rig.hasPartition()) {
            throw new InputException(
                    "The config has two volumes, and the log does not say which was filled. Add --partition open or --partition shut.");
        }
        return Analysis.of(new ExternalLog(setup).findings(unstaged, source), log);
    }
}
