package org.flowverifier.controller.methods;

import java.nio.file.Path;
import java.util.Optional;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.journal.JournalReader;
import org.flowverifier.controller.logs.LogSource;
import org.flowverifier.controller.loop.Hardware;
import org.flowverifier.controller.methods.internal.MeasurementMethod;
import org.flowverifier.controller.procedure.Analysis;
import org.flowverifier.controller.procedure.Station;
import org.flowverifier.controller.result.Request;

/** Hands a rig or a log to its method. */
public final class Methods {
    private Methods() {}

    /** The state directory is absent for a run that stores nothing. */
    public static Station open(Config config, Hardware hardware, Optional<Path> stateDirectory) {
        return MeasurementMethod.of(config).open(config, hardware, stateDirectory);
    }

    /** With the calibrations that the box has stored. */
    public static Analysis analyze(LogSource log, Config plain, Request request) {
        plain.require(request.methodName());
        return analyzeAsConfigured(
                log,
                plain.with(new JournalReader(plain.service().stateDirectory()).calibrationsFor(log.file())),
                request);
    }

    /** Without looking for stored calibrations, for a log of another rig than the box's. */
    public static Analysis analyzeAsConfigured(LogSource log, Config rig, Request request) {
        rig.require(request.methodName());
        Config config = log.wallK()
                .map(given -> rig.withThermometer(given.standardUncertainty()))
                .orElse(rig);
        return MeasurementMethod.of(config).analyze(log, config, request);
    }
}
