package org.flowverifier.controller.methods;

import java.nio.file.Path;
import java.util.Optional;
import org.flowverifier.controller.acoustic.AcousticStation;
import org.flowverifier.controller.acoustic.TankLogs;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.journal.JournalReader;
import org.flowverifier.controller.logs.LogSource;
import org.flowverifier.controller.loop.Hardware;
import org.flowverifier.controller.piston.PistonLogs;
import org.flowverifier.controller.piston.PistonStation;
import org.flowverifier.controller.procedure.Analysis;
import org.flowverifier.controller.procedure.Station;
import org.flowverifier.controller.rateofrise.GasMemory;
import org.flowverifier.controller.rateofrise.VesselLog;
import org.flowverifier.controller.rateofrise.VesselStation;
import org.flowverifier.controller.result.Request;

/** Hands a rig or a log to its method. */
public final class Methods {
    private Methods() {}

    /** The state directory is absent for a run that stores nothing. */
    public static Station open(Config config, Hardware hardware, Optional<Path> stateDirectory) {
        return switch (config.rig().method()) {
            case RATE_OF_RISE -> new VesselStation(new GasMemory(stateDirectory, hardware.isSimulated()));
            case PISTON -> new PistonStation(hardware);
            case ACOUSTIC -> new AcousticStation(config, hardware);
        };
    }

    /** With the calibrations that the box has stored. */
    public static Analysis analyze(LogSource log, Config plain, Request request) {
        plain.require(request.method());
        return analyzeAsConfigured(
                log,
                plain.with(new JournalReader(plain.service().stateDirectory()).calibrationsFor(log.file())),
                request);
    }

    /** Without looking for stored calibrations, for a log of another rig than the box's. */
    public static Analysis analyzeAsConfigured(LogSource log, Config rig, Request request) {
        rig.require(request.method());
        Config config = log.wallK()
                .map(given -> rig.withThermometer(given.standardUncertainty()))
                .orElse(rig);
        return switch (request.method()) {
            case RATE_OF_RISE -> VesselLog.analyze(log, config, request);
            case PISTON -> PistonLogs.analyze(log, config, request);
            case ACOUSTIC -> TankLogs.analyze(log, config, request);
        };
    }
}
