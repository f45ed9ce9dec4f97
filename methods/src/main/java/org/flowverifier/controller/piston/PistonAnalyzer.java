package org.flowverifier.controller.piston;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.flowverifier.controller.calibration.Calibration;
import org.flowverifier.controller.calibration.Calibrations;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.config.GaugeConfig;
import org.flowverifier.controller.config.PistonConfig;
import org.flowverifier.controller.logs.LogSource;
import org.flowverifier.controller.piston.PistonReadings.Segment;
import org.flowverifier.controller.piston.internal.PistonCalibrations;
import org.flowverifier.controller.piston.internal.PistonOptions;
import org.flowverifier.controller.result.Finding;
import org.flowverifier.controller.result.Request;
import org.flowverifier.controller.result.internal.DetailsRecords;
import org.flowverifier.drivers.GaugeBank;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.piston.DeadVolume;
import org.flowverifier.metrology.piston.Isolation;
import org.flowverifier.metrology.piston.Outgassing;
import org.flowverifier.metrology.piston.Piston;
import org.flowverifier.metrology.piston.PistonEstimator;
import org.flowverifier.metrology.piston.PistonLog;
import org.flowverifier.metrology.piston.PistonSensors;
import org.flowverifier.metrology.piston.internal.Blank;
import org.flowverifier.metrology.uncertainty.Estimate;

/** Runs the piston's estimators on a run's readings, with the stored calibrations, and turns their output into a {@link Finding}. */
final class PistonAnalyzer {
    /** A working gauge has noise, so it never repeats one reading for this long. */
    private static final double FROZEN_S = 2;
    /** A fill sets the pressure to within this share, so a larger miss of --target-flow gets a warning. */
    private static final double LARGEST_TARGET_MISS = 0.02;

    /** Assumed until it is calibrated. The uncertainty is the most that the paper's rig reached between bakes. */
    private static final Estimate UNKNOWN_OUTGASSING = Estimate.of(0, 3e-15);

    final Piston piston;
    private final Config config;
    private final PistonConfig rig;
    private final Request request;
    private final PistonOptions options;
    private final PistonTask task;
    private final Calibrations.Use stored;
    private final boolean storesResult;

    /** @param storesResult whether the result will be stored, so that later runs can compare their conductance with it */
    PistonAnalyzer(Config config, Request request, PistonOptions options, boolean storesResult) {
        this.storesResult = storesResult;
        this.options = options;
        this.config = config;
        this.request = request;
        rig = config.piston();
        task = PistonTask.of(request);
        stored = config.calibrations().use();
        Piston configured = rig.piston();
        piston = configured.calibrated(
                task == PistonTask.DEAD_VOLUME
                        ? configured.deadVolumeM3()
                        : stored.over(configured.deadVolumeM3(), PistonCalibrations.DEAD_VOLUME, null),
                stored.over(configured.complianceM3PerPa(), PistonCalibrations.COMPLIANCE, null));
    }

    Finding analyze(PistonReadings readings) {
        if (!readings.hasEnded()) {
            return Finding.none("The run was cut short, so its readings cannot be relied on.");
        }
        Finding finding = switch (task) {
            case MEASURE -> stagedFlow(readings);
            case OUTGASSING -> outgassing(readings);
            case DEAD_VOLUME ->
                deadVolume(readings.unstaged().orElseGet(() -> firstSegment(readings, PistonStage.TRIANGLE)));
        };
        return finding.withWarnings(rig.warnings()).using(stored.used());
    }

    /** Gives a finding for each stroke of a log that names no stages. */
    List<Finding> analyzeUnstaged(Segment whole, LogSource source) {
        List<PistonLog> strokes = source.hasSpan()
                ? List.of(whole.log().between(source.firstS(), source.lastS()))
                : whole.log().strokes();
        return (strokes.isEmpty() ? List.of(new PistonLog()) : strokes)
                .stream()
                        .map(stroke -> flow(List.of(new Segment("", stroke, 0, Double.NaN)), new PistonReadings(), 0)
                                .withWarnings(rig.warnings())
                                .using(stored.used()))
                        .toList();
    }

    /** The box's own run allows more checks than another logger's file: zero drift, the volume check, frozen gauges and history. */
    private Finding stagedFlow(PistonReadings readings) {
        List<Segment> strokes = readings.of(PistonStage.RECORD);
        List<String> problems = new ArrayList<>();
        double driftPaPerS = 0;
        for (Segment stroke : strokes) {
            Optional<Double> shiftPa = readings.zeroShiftPa(stroke);
            if (shiftPa.isEmpty()) {
                problems.add(
                        "The differential gauge's zero was not read after the stroke, so its drift is not known. Measure again.");
            } else if (stroke.log().durationS() > 0) {
                // In the worst case, the whole shift happened during the stroke.
                driftPaPerS = Math.max(
                        driftPaPerS, Math.abs(shiftPa.get()) / stroke.log().durationS());
            }
            Isolation.objection(piston, stroke.log(), readings.checkAfter(stroke))
                    .ifPresent(problems::add);
            if (Stream.concat(Stream.of(stroke), readings.of(PistonStage.BLANK).stream())
                    .anyMatch(segment -> segment.log().longestRepeatS() > FROZEN_S)) {
                problems.add(
                        "A gauge gave exactly the same reading for several seconds, so it is frozen. Inspect the absolute and the differential gauge.");
            }
        }
        return new ConductanceHistory(config, request.gas(), stored)
                .compare(flow(strokes, readings, driftPaPerS).withProblems(problems), storesResult);
    }

    private Finding flow(List<Segment> segments, PistonReadings readings, double seenDriftPaPerS) {
        if (segments.isEmpty()) {
            return Finding.none(
                    "The recording holds no measurement. Give a calibration's recording to its calibrate command.");
        }
        Estimate outgassing =
                stored.over(rig.outgassingMolPerS().orElse(UNKNOWN_OUTGASSING), PistonCalibrations.OUTGASSING, null);
        Estimate drift = stored.over(Estimate.of(rig.zeroDriftPaPerS(), 0), PistonCalibrations.ZERO_DRIFT, null);
        var estimator = new PistonEstimator(
                request.gas(),
                piston,
                sensors(
                        segments.get(0),
                        Math.max(seenDriftPaPerS, Math.hypot(drift.value(), drift.standardUncertainty()))),
                readings.hasBlanks() ? Blank.missedOutgassing(outgassing) : outgassing);
        Finding finding = StrokeAverage.of(estimator, StrokeChecks.of(config, estimator, readings, segments));
        List<String> warnings = new ArrayList<>();
        if (outgassing.equals(UNKNOWN_OUTGASSING)) {
            warnings.add(
                    "The outgassing is not known, so 0(3)e-15 mol/s is assumed. Run: flowverifier calibrate outgassing");
        }
        finding.flowMolPerS()
                .flatMap(flow -> options.targetFlowMolPerS().map(target -> flow.value() / target - 1))
                .filter(miss -> Math.abs(miss) > LARGEST_TARGET_MISS)
                .ifPresent(miss -> warnings.add(Words.format("The flow is %+.1f %% from --target-flow.", 100 * miss)));
        var settling = new PistonDetails.Settling(readings.of(PistonStage.SETTLE).stream()
                .map(segment -> segment.log().timesS())
                .map(timesS -> timesS[timesS.length - 1] - timesS[0])
                .max(Double::compare)
                .orElse(null));
        return finding.withDetails(DetailsRecords.toMap(settling))
                .withWarnings(warnings)
                .noticingShortFit(request, "A stroke ends before the piston's travel does.");
    }

    private Finding outgassing(PistonReadings readings) {
        Segment rise = firstSegment(readings, PistonStage.RISE);
        Outgassing found = Outgassing.of(
                piston,
                sensors(rise, 0),
                firstSegment(readings, PistonStage.ZERO_BEFORE).log(),
                rise.log(),
                firstSegment(readings, PistonStage.ZERO_AFTER).log());
        var details = new PistonDetails.Outgassing(
                found.molPerS(),
                found.zeroDriftPaPerS(),
                DetailsRecords.configLine("outgassing", found.molPerS(), "mol/s"));
        return Finding.of(details)
                .calibrating(Calibration.of(PistonCalibrations.OUTGASSING, null, found.molPerS(), "mol/s")
                        .replacing(rig.outgassingMolPerS()
                                .orElse(UNKNOWN_OUTGASSING)
                                .value()))
                .calibrating(Calibration.of(PistonCalibrations.ZERO_DRIFT, null, found.zeroDriftPaPerS(), "Pa/s")
                        .replacing(rig.zeroDriftPaPerS()));
    }

    private Finding deadVolume(Segment wave) {
        DeadVolume found = DeadVolume.of(request.gas(), piston, sensors(wave, 0), wave.log(), wave.zeroPa());
        var details = new PistonDetails.DeadVolume(
                found.volumeM3(),
                found.cycles(),
                wave.log().meanPressurePa(),
                DetailsRecords.configLine("dead_volume", found.volumeM3().times(1e6), "mL"));
        Finding finding = Finding.of(details)
                .calibrating(Calibration.of(PistonCalibrations.DEAD_VOLUME, null, found.volumeM3(), "m3")
                        .replacing(rig.piston().deadVolumeM3().value()));
        return options.oilPressurePa()
                .map(oilPa -> finding.calibrating(Calibration.of(
                        PistonCalibrations.DEAD_VOLUME_AT_OIL_PRESSURE,
                        Words.digits(oilPa, 9) + " Pa",
                        Estimate.of(found.volumeM3().value(), found.scatterM3()),
                        "m3")))
                .orElse(finding);
    }

    private PistonSensors sensors(Segment segment, double driftPaPerS) {
        List<GaugeConfig> gauges = config.gauges();
        int range = segment.range() >= 1 && segment.range() <= gauges.size()
                ? (int) segment.range() - 1
                : GaugeBank.rangeFor(
                        segment.log().size() == 0 ? 0 : segment.log().meanPressurePa(),
                        gauges.stream().map(GaugeConfig::calibration).toList());
        return new PistonSensors(
                gauges.get(range).relativeUncertainty(),
                gauges.get(range).uncertaintyPa(),
                rig.differential().relativeUncertainty(),
                rig.differential().calibration().fullScalePa(),
                driftPaPerS,
                config.thermometer().uncertaintyK(),
                rig.clockUncertainty(),
                rig.purity());
    }

    private static Segment firstSegment(PistonReadings readings, PistonStage stage) {
        return readings.of(stage).stream()
                .findFirst()
                .orElseThrow(() ->
                        new InputException("This calibration needs a recording with the stage " + stage.label + "."));
    }
}
