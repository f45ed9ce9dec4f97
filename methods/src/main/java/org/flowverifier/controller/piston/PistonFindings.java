package org.flowverifier.controller.piston;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.flowverifier.controller.calibration.Calibration;
import org.flowverifier.controller.calibration.Calibrations;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.config.GaugeConfig;
import org.flowverifier.controller.config.PistonConfig;
import org.flowverifier.controller.logs.LogSource;
import org.flowverifier.controller.piston.PistonReadings.Part;
import org.flowverifier.controller.result.Details;
import org.flowverifier.controller.result.Finding;
import org.flowverifier.controller.result.Request;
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
import org.flowverifier.metrology.uncertainty.Estimate;

/** Asks the piston's estimators, with the stored calibrations, and puts their answers in the form that every result has. */
final class PistonFindings {
    static final String DEAD_VOLUME_AT = "dead-volume-at-oil-pressure";
    static final String COMPLIANCE = "bellows-compliance";
    private static final String DEAD_VOLUME = "dead-volume";
    private static final String OUTGASSING = "outgassing";
    private static final String ZERO_DRIFT = "zero-drift";
    private static final double FROZEN_S = 2;
    /** The most that the paper's rig reached between bakes. */
    private static final Estimate UNKNOWN_OUTGASSING = Estimate.of(0, 3e-15);

    final Piston piston;
    private final Config config;
    private final PistonConfig rig;
    private final Request request;
    private final PistonTask task;
    private final Calibrations.Use stored;

    PistonFindings(Config config, Request request) {
        this.config = config;
        this.request = request;
        rig = config.piston();
        task = PistonTask.of(request);
        stored = config.calibrations().use();
        Piston configured = rig.piston();
        piston = configured.calibrated(
                task == PistonTask.DEAD_VOLUME
                        ? configured.deadVolumeM3()
                        : stored.over(configured.deadVolumeM3(), DEAD_VOLUME, null),
                stored.over(configured.complianceM3PerPa(), COMPLIANCE, null));
    }

    Finding of(PistonReadings readings) {
        if (!readings.hasEnded()) {
            return Finding.none("The run was cut short, so its readings cannot be relied on.");
        }
        Finding finding = switch (task) {
            case MEASURE -> ownFlow(readings);
            case OUTGASSING -> outgassing(readings);
            case DEAD_VOLUME -> deadVolume(readings.plain().orElseGet(() -> only(readings, PistonStage.TRIANGLE)));
        };
        return finding.withWarnings(rig.warnings()).using(stored.used());
    }

    /** For a log that names no stages: a finding for each of its strokes. */
    List<Finding> ofPlain(Part whole, LogSource source) {
        List<PistonLog> strokes = source.hasSpan()
                ? List.of(whole.log().between(source.firstS(), source.lastS()))
                : whole.log().strokes();
        return (strokes.isEmpty() ? List.of(new PistonLog()) : strokes)
                .stream()
                        .map(stroke -> flow(List.of(new Part("", stroke, 0, Double.NaN)), List.of(), 0)
                                .withWarnings(rig.warnings())
                                .using(stored.used()))
                        .toList();
    }

    /** The box's own readings show more than a log's: its gauges have noise, and it reads the zero on both sides of a stroke. */
    private Finding ownFlow(PistonReadings readings) {
        List<Part> strokes = readings.of(PistonStage.RECORD);
        List<String> problems = new ArrayList<>();
        double driftPaPerS = 0;
        for (Part stroke : strokes) {
            Optional<Double> shiftPa = readings.zeroShiftPa(stroke);
            if (shiftPa.isEmpty()) {
                problems.add(
                        "The differential gauge's zero was not read after the stroke, so its drift is not known. Measure again.");
            } else if (stroke.log().durationS() > 0) {
                // It may all have come within the stroke.
                driftPaPerS = Math.max(
                        driftPaPerS, Math.abs(shiftPa.get()) / stroke.log().durationS());
            }
            Isolation.objection(piston, stroke.log(), readings.checkAfter(stroke))
                    .ifPresent(problems::add);
            if (stroke.log().longestRepeatS() > FROZEN_S) {
                problems.add(
                        "A gauge gave just the same reading for seconds on end, so it is frozen. Inspect the absolute and the differential gauge.");
            }
        }
        return flow(strokes, readings.of(PistonStage.SETTLE), driftPaPerS).withProblems(problems);
    }

    private Finding flow(List<Part> parts, List<Part> settlings, double seenDriftPaPerS) {
        if (parts.isEmpty()) {
            return Finding.none(
                    "The recording holds no measurement. Give a calibration's recording to its calibrate command.");
        }
        Estimate outgassing = stored.over(rig.outgassingMolPerS().orElse(UNKNOWN_OUTGASSING), OUTGASSING, null);
        Estimate drift = stored.over(Estimate.of(rig.zeroDriftPaPerS(), 0), ZERO_DRIFT, null);
        var estimator = new PistonEstimator(
                request.gas(),
                piston,
                sensors(
                        parts.get(0),
                        Math.max(seenDriftPaPerS, Math.hypot(drift.value(), drift.standardUncertainty()))),
                outgassing);
        Finding finding = StrokeFindings.of(
                estimator,
                parts.stream()
                        .map(part -> estimator.judge(part.log(), part.zeroPa()))
                        .toList());
        List<String> warnings = new ArrayList<>();
        if (outgassing.equals(UNKNOWN_OUTGASSING)) {
            warnings.add(
                    "The outgassing is not known, so 0(3)e-15 mol/s is assumed. Run: flowverifier calibrate outgassing");
        }
        finding.flowMolPerS()
                .flatMap(flow -> request.figure("target-flow").map(target -> flow.value() / target - 1))
                .filter(miss -> Math.abs(miss) > 0.02)
                .ifPresent(miss -> warnings.add(Words.format("The flow is %+.1f %% from --target-flow.", 100 * miss)));
        double[] settlingS = settlings.stream()
                .map(part -> part.log().timesS())
                .mapToDouble(timesS -> timesS[timesS.length - 1] - timesS[0])
                .toArray();
        return finding.withDetails(
                        settlingS.length == 0
                                ? Map.of()
                                : Map.of(
                                        "settling_time_s",
                                        Arrays.stream(settlingS).max().orElseThrow()))
                .withWarnings(warnings)
                .noticingShortFit(request, "A stroke ends before the piston's travel does.");
    }

    private Finding outgassing(PistonReadings readings) {
        Part rise = only(readings, PistonStage.RISE);
        Outgassing found = Outgassing.of(
                piston,
                sensors(rise, 0),
                only(readings, PistonStage.ZERO_BEFORE).log(),
                rise.log(),
                only(readings, PistonStage.ZERO_AFTER).log());
        return Finding.of(new Details()
                        .put("outgassing_mol_s", found.molPerS())
                        .put("zero_drift_Pa_s", found.zeroDriftPaPerS())
                        .config("outgassing", found.molPerS(), "mol/s"))
                .calibrating(Calibration.of(OUTGASSING, null, found.molPerS(), "mol/s")
                        .replacing(rig.outgassingMolPerS()
                                .orElse(UNKNOWN_OUTGASSING)
                                .value()))
                .calibrating(Calibration.of(ZERO_DRIFT, null, found.zeroDriftPaPerS(), "Pa/s")
                        .replacing(rig.zeroDriftPaPerS()));
    }

    private Finding deadVolume(Part wave) {
        DeadVolume found = DeadVolume.of(request.gas(), piston, sensors(wave, 0), wave.log(), wave.zeroPa());
        Finding finding = Finding.of(new Details()
                        .put("dead_volume_m3", found.volumeM3())
                        .put("cycles", found.cycles())
                        .put("pressure_Pa", wave.log().meanPressurePa())
                        .config("dead_volume", found.volumeM3().times(1e6), "mL"))
                .calibrating(Calibration.of(DEAD_VOLUME, null, found.volumeM3(), "m3")
                        .replacing(rig.piston().deadVolumeM3().value()));
        return request.figure("oil-pressure")
                .map(oilPa -> finding.calibrating(Calibration.of(
                        DEAD_VOLUME_AT,
                        Words.digits(oilPa, 9) + " Pa",
                        Estimate.of(found.volumeM3().value(), found.scatterM3()),
                        "m3")))
                .orElse(finding);
    }

    private PistonSensors sensors(Part part, double driftPaPerS) {
        List<GaugeConfig> gauges = config.gauges();
        int range = part.range() >= 1 && part.range() <= gauges.size()
                ? (int) part.range() - 1
                : GaugeBank.rangeFor(
                        part.log().size() == 0 ? 0 : part.log().meanPressurePa(),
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

    private static Part only(PistonReadings readings, PistonStage stage) {
        return readings.of(stage).stream()
                .findFirst()
                .orElseThrow(() ->
                        new InputException("This calibration needs a recording with the stage " + stage.label + "."));
    }
}
