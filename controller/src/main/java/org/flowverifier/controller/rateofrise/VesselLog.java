package org.flowverifier.controller.rateofrise;

import java.util.List;
import org.flowverifier.controller.calibration.Calibrations;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.logs.Column;
import org.flowverifier.controller.logs.LogReader;
import org.flowverifier.controller.logs.LogSource;
import org.flowverifier.controller.procedure.Analysis;
import org.flowverifier.controller.result.Finding;
import org.flowverifier.controller.result.Request;
import org.flowverifier.drivers.Valve;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.rateofrise.FillFinder;
import org.flowverifier.metrology.rateofrise.FlowEstimator;
import org.flowverifier.metrology.rateofrise.Pulse;
import org.flowverifier.metrology.rateofrise.Trace;
import org.flowverifier.metrology.rateofrise.internal.Causes;
import org.flowverifier.metrology.rateofrise.internal.FillAnalysis;
import org.flowverifier.metrology.rateofrise.internal.ShutRise;
import org.flowverifier.metrology.rateofrise.internal.Strictness;
import org.flowverifier.metrology.rateofrise.internal.WallEvidence;
import org.flowverifier.metrology.uncertainty.Estimate;

/** Reads a log: one of the box's own recordings, which names its stages, or anyone's, in which the fills are sought. */
public final class VesselLog {
    private VesselLog() {}

    public static Analysis analyze(LogSource source, Config config, Request request) {
        var known = new KnownRig(config, request);
        VesselTools.check(known);
        var run = new RunReadings();
        var plain = new Trace();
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
                        plain.add(row.value(0), row.value(1), row.value(2), spreadK);
                    }
                });
        if (VesselTask.of(request).admitsGas()) {
            log.requireGas(request.gas());
        }
        if (plain.size() == 0) {
            known.requireTemperatureRise();
        }
        if (plain.size() == 0 && run.isPartitionOpen() && !known.rig.hasPartition()) {
            throw new InputException(
                    "The partition valve was open, but the config has only one volume. Give the config of that rig.");
        } else if (plain.size() == 0) {
            return Analysis.of(VesselTools.finding(known, run), log);
        } else if (!request.isMeasurement()) {
            throw new InputException(
                    "A calibration needs the box's own recording of it, which says when each valve moved.");
        } else if (request.partitionOpen().isEmpty() && known.rig.hasPartition()) {
            throw new InputException(
                    "The config has two volumes, and the log does not say which was filled. Add --partition open or --partition shut.");
        }
        return Analysis.of(
                fills(
                        known,
                        plain,
                        source.hasSpan()
                                ? List.of(FillFinder.chosen(plain, source.firstS(), source.lastS()))
                                : FillFinder.find(plain)),
                log);
    }

    private static List<Finding> fills(KnownRig known, Trace log, List<Pulse> found) {
        // A pump-down may end with a vent or a stray reading, which is no fill.
        List<Pulse> pulses = found.stream()
                .filter(pulse ->
                        pulse.fill().readings().size() >= FlowEstimator.FEWEST_POINTS || !Causes.isPumpDown(log))
                .toList();
        if (pulses.isEmpty()) {
            return List.of(Finding.none(Causes.ofNoFill(log)));
        }
        boolean open = known.request.partitionOpen().orElse(false);
        var none = Estimate.of(0, 0);
        Calibrations.Use stored = known.config.calibrations().use();
        Estimate leak = stored.over(known.rig.leakMolPerS().orElse(none), KnownRig.LEAK, KnownRig.volumeSubject(open));
        boolean unknown = known.rig.leakMolPerS().isEmpty() && stored.used().isEmpty();
        return pulses.stream()
                .map(pulse -> fill(known, open, pulse, leak)
                        .using(stored.used())
                        .withWarnings(
                                unknown
                                        ? List.of(
                                                "No leak was subtracted, or allowed for. To subtract the vessel's own leak, give it in a config as rate_of_rise.leak.")
                                        : List.of()))
                .toList();
    }

    private static Finding fill(KnownRig known, boolean open, Pulse found, Estimate leak) {
        FlowEstimator estimator = known.estimator(open);
        boolean saturated = Causes.endsAtGaugeLimit(found);
        Pulse pulse =
                saturated ? new Pulse(found.before(), found.fill(), found.shutS(), found.blurS(), new Trace()) : found;
        Trace after = pulse.after();
        Trace atRest = after.size() == 0
                ? after
                : after.between(
                        pulse.shutS() + pulse.blurS() + estimator.restTimeS(after.meanPressurePa(), after.meanWallK()),
                        Double.POSITIVE_INFINITY);
        // Only of a polar gas is a sag put down to the wall, since nothing says what a log's valves did afterwards.
        WallEvidence wall = estimator.gas().isPolar() && atRest.size() >= FlowEstimator.FEWEST_POINTS
                ? WallEvidence.of(estimator, new ShutRise(leak, 0), estimator.leak(atRest), atRest.meanPressurePa())
                : WallEvidence.NONE;
        return new FillFindings(known, open, new FillAnalysis(estimator, Strictness.LOG, wall), leak)
                .ofLog(pulse)
                .withWarnings(
                        saturated
                                ? List.of(
                                        "After the rise the reading stays at exactly "
                                                + Words.digits(found.after().pressurePa(0), 5)
                                                + " Pa, as that of a gauge at the end of its range does. Only the rise was used.")
                                : List.of());
    }
}
