package org.flowverifier.controller.rateofrise;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.stat.StatUtils;
import org.flowverifier.controller.Json;
import org.flowverifier.controller.calibration.Calibration;
import org.flowverifier.controller.config.PlumbingConfig;
import org.flowverifier.controller.result.Details;
import org.flowverifier.controller.result.Finding;
import org.flowverifier.drivers.GaugeCalibration;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.rateofrise.FlowEstimator;
import org.flowverifier.metrology.rateofrise.Relaxation;
import org.flowverifier.metrology.rateofrise.Rest;
import org.flowverifier.metrology.rateofrise.Trace;
import org.flowverifier.metrology.rateofrise.Volumes;
import org.flowverifier.metrology.rateofrise.internal.ShutRise;
import org.flowverifier.metrology.rateofrise.internal.Terms;
import org.flowverifier.metrology.uncertainty.Budget;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.units.Constants;

/** What each task makes of a whole run. */
final class VesselTools {
    private final KnownRig known;
    private final RunReadings readings;
    private final boolean partitionOpen;
    private final FlowEstimator estimator;

    private VesselTools(KnownRig known, RunReadings readings) {
        this.known = known;
        this.readings = readings;
        partitionOpen = readings.isPartitionOpen();
        estimator = known.estimator(partitionOpen);
    }

    /** Refuses a task that this rig cannot do, before anything moves. */
    static void check(KnownRig known) {
        VesselTask task = VesselTask.of(known.request);
        PlumbingConfig plumbing = known.rig.plumbing();
        if (known.request.partitionOpen().orElse(false) && !known.rig.hasPartition()) {
            throw new InputException(
                    "The partition valve is to be open, but the config has only one volume. Give the config of that rig.");
        } else if (task == VesselTask.TEMPERATURE_RISE && !known.rig.isChamber()) {
            throw new InputException(
                    "A tube's temperature rise comes from its model. To check that, measure with --relax.");
        } else if (task == VesselTask.STRAY_VOLUME
                && (plumbing.nozzle().isPresent() || known.request.mfc().isEmpty())) {
            throw new InputException(
                    plumbing.nozzle().isPresent()
                            ? "The nozzle isolates every MFC's line, so there is no stray volume."
                            : "--mfc is needed: the name to store it under.");
        } else if (task == VesselTask.VOLUME
                && !VesselTask.usesMfc(known.request)
                && (plumbing.referenceM3().isEmpty() || !known.request.gas().equals(plumbing.purgeGas()))) {
            throw new InputException(
                    "An expansion needs rate_of_rise.reference_volume, and uses the purge gas. Otherwise give a known flow with --flow and --gas.");
        } else if (known.request
                .quantity(VesselTask.KNOWN_FLOW)
                .filter(flow -> flow.standardUncertainty() == 0)
                .isPresent()) {
            throw new InputException("--flow needs its standard uncertainty in brackets, as in 100.00(5)sccm.");
        }
    }

    static Finding finding(KnownRig known, RunReadings readings) {
        if (!readings.hasEnded()) {
            return Finding.none(
                    "The run was cut short before its fill had ended, so its readings cannot be relied on.");
        }
        var tools = new VesselTools(known, readings);
        return switch (VesselTask.of(known.request)) {
            case MEASURE -> tools.flow(tools.estimator);
            case LEAK_CHECK -> tools.leakCheck();
            case ZERO -> tools.zero();
            case VOLUME ->
                known.request
                        .quantity(VesselTask.KNOWN_FLOW)
                        .map(Estimate::of)
                        .map(tools::volumeByFlow)
                        .orElseGet(tools::volumeByExpansion);
            case STRAY_VOLUME -> tools.strayVolume();
            case TEMPERATURE_RISE -> tools.temperatureRise();
        };
    }

    private Finding flow(FlowEstimator using) {
        return new RunFlow(known, readings, using).whole();
    }

    private Finding leakCheck() {
        Estimate leak = leak();
        return Finding.of(new Details()
                        .put("leak_mol_s", leak)
                        .put("leak_sccm", leak.times(1 / Constants.MOL_PER_S_PER_SCCM))
                        .put(
                                "least_flow_sccm",
                                Math.abs(leak.value()) / known.rig.maxLeakShare() / Constants.MOL_PER_S_PER_SCCM))
                .withWarnings(readings
                        .shutRise(estimator)
                        .filter(ShutRise::desorbing)
                        .map(
                                unused ->
                                        "The rise is slowing down, so it is gas that the wall gives back and not all a leak. Its later rate is given. Pump for longer, and repeat.")
                        .stream()
                        .toList())
                .using(known.used(partitionOpen, false))
                .calibrating(Calibration.of(KnownRig.LEAK, KnownRig.volumeSubject(partitionOpen), leak, "mol/s")
                        .replacing(known.rig.leakMolPerS().map(Estimate::value).orElse(0.0)));
    }

    private Finding zero() {
        Trace all = trace(Stage.ZERO);
        double[] lastPa = all.between(all.timeS(all.size() - 1) - VesselSteps.ZERO_WINDOW_S, Double.POSITIVE_INFINITY)
                .pressuresPa();
        double ultimatePa = known.rig.plumbing().ultimatePa();
        GaugeCalibration gauge = known.config.gauge().calibration();
        // The true pressure lies anywhere between none and the pump's ultimate.
        var zeroPa = Estimate.of(
                gauge.zeroPa() + StatUtils.mean(lastPa) - ultimatePa / 2,
                Math.hypot(ultimatePa / Math.sqrt(12), Math.sqrt(StatUtils.variance(lastPa) / lastPa.length)));
        return Finding.of(new Details().put("zero_Pa", zeroPa).config("zero", zeroPa, "Pa"))
                .withWarnings(
                        Math.abs(zeroPa.value() - gauge.zeroPa()) < 5e-4 * gauge.fullScalePa()
                                ? List.of()
                                : List.of(
                                        "The zero has moved by over 0.05 % of full scale. A pump that stalls looks the same, so check it against ultimate_pressure."))
                .calibrating(Calibration.of(KnownRig.ZERO, null, zeroPa, "Pa").replacing(gauge.zeroPa()));
    }

    private Finding volumeByExpansion() {
        double atS = trace(Stage.EXPAND).timeS(0);
        BiFunction<Stage, Double, Estimate> settled = (stage, timeS) -> Rest.of(estimator, trace(stage), leak(), timeS)
                .orElseThrow(Volumes::unsettled)
                .densityMolPerM3();
        Trace full = trace(Stage.REST);
        Estimate found = Volumes.byExpansion(
                known.rig.plumbing().referenceM3().orElseThrow(),
                settled.apply(Stage.REST, full.timeS(full.size() - 1)),
                settled.apply(Stage.LEAK_CHECK, atS),
                settled.apply(Stage.EXPAND, atS),
                // The reference is taken to be at the wall's temperature.
                Math.hypot(
                        Math.hypot(
                                estimator.instruments().gaugeRelative(),
                                2 * estimator.instruments().gaugePa() / full.meanPressurePa()),
                        estimator.instruments().thermometerK() / full.meanWallK()));
        return volume(found, Finding.of(new Details()));
    }

    /** The heating depends on the volume a little, so it is found again with the better one. */
    private Finding volumeByFlow(Estimate knownMolPerS) {
        FlowEstimator using = estimator;
        for (int pass = 0; ; pass++) {
            Finding measured = flow(using);
            if (measured.flowMolPerS().isEmpty()) {
                return measured;
            }
            Budget flow = measured.flowMolPerS().get();
            double filledM3 = using.filledM3() * knownMolPerS.value() / flow.value();
            var found = Estimate.of(
                    filledM3 - using.fittings().strayM3().value(),
                    filledM3
                            * Math.hypot(
                                    knownMolPerS.relativeUncertainty(),
                                    flow.without("volume").standardUncertainty() / flow.value()));
            if (pass == 3 || !(found.value() > 0)) {
                return volume(
                        found,
                        Finding.of(new Details())
                                .withProblems(measured.problems())
                                .withWarnings(measured.warnings()));
            }
            using = using.in(using.vessel().withVolume(Estimate.of(found.value(), found.standardUncertainty())));
        }
    }

    private Finding volume(Estimate foundM3, Finding notes) {
        double configuredM3 = known.rig.vessel(partitionOpen).volumeM3().value();
        return notes.withDetails(new Details()
                        .put("volume_m3", foundM3)
                        .put("change_percent", 100 * (foundM3.value() / configuredM3 - 1))
                        .config("volume", foundM3.times(1e6), "mL")
                        .map())
                .withProblems(
                        Math.abs(foundM3.value() / configuredM3 - 1) <= 0.25
                                ? List.of()
                                : List.of(
                                        "The volume comes out at " + Words.digits(1e6 * foundM3.value(), 4)
                                                + " mL, over 25 % from the config's. Check the reference, or correct the config first."))
                .calibrating(Calibration.of(KnownRig.VOLUME, KnownRig.volumeSubject(partitionOpen), foundM3, "m3")
                        .replacing(configuredM3));
    }

    private Finding strayVolume() {
        List<Relaxation> fills = readings.pulses(Stage.SHORT_FILL).stream()
                .map(pulse -> Relaxation.of(estimator, pulse, leak()).orElseThrow(Volumes::unsettled))
                .toList();
        if (fills.size() != 2) {
            throw lacking(Stage.SHORT_FILL);
        }
        String mfc = known.request.mfc().orElseThrow();
        Estimate found = Volumes.stray(
                fills.get(0),
                fills.get(1),
                estimator.vessel().volumeM3(),
                estimator.instruments().gaugeRelative());
        return Finding.of(new Details()
                        .put("stray_volume_m3", found)
                        .put(
                                "percent_of_vessel",
                                100
                                        * found.value()
                                        / estimator.vessel().volumeM3().value())
                        .config("stray_volume." + Json.write(mfc), found.times(1e6), "mL"))
                .using(known.used(partitionOpen, false))
                .calibrating(Calibration.of(KnownRig.STRAY_VOLUME, mfc, found, "m3")
                        .replacing(known.rig
                                .plumbing()
                                .strayM3()
                                .getOrDefault(mfc, Estimate.of(0, 0))
                                .value()));
    }

    /** The rise that makes the ramp give the settled flow. */
    private Finding temperatureRise() {
        Finding measured = flow(estimator);
        if (measured.flowMolPerS().isEmpty() || !measured.problems().isEmpty()) {
            return Finding.of(new Details()).withProblems(measured.problems());
        }
        Budget flow = measured.flowMolPerS().get();
        ToDoubleFunction<String> detail = name -> RunFlow.figure(measured, name);
        double wallK = detail.applyAsDouble(FillFindings.WALL);
        double strayShare = estimator.fittings().strayM3().value() / estimator.filledM3();
        var riseK = Estimate.of(
                wallK
                        * ((1 - strayShare)
                                        / (flow.value() / detail.applyAsDouble(FillFindings.UNCORRECTED) - strayShare)
                                - 1),
                wallK
                        * Math.hypot(
                                flow.only(Terms.random()).standardUncertainty(),
                                (detail.applyAsDouble(FillFindings.RAMP_FLOW) - flow.value()) / Math.sqrt(3))
                        / flow.value());
        return Finding.of(new Details()
                        .put("flow_sccm", flow.value() / Constants.MOL_PER_S_PER_SCCM)
                        .put("temperature_rise_K", riseK))
                .using(measured.used())
                .withProblems(
                        Boolean.TRUE.equals(measured.details().get(FillFindings.FORMS_AGREE))
                                ? List.of()
                                : List.of(
                                        "Relaxation's two forms disagree, so the gas's temperature changes during a fill and no curve can stand for it. Measure this flow by relaxation each time."))
                .calibrating(KnownRig.risePoint(known.request.gas(), flow.value() * (1 - strayShare), riseK));
    }

    private Estimate leak() {
        return readings.leak(estimator).orElseThrow(() -> lacking(Stage.LEAK_CHECK));
    }

    private Trace trace(Stage stage) {
        return readings.first(stage).orElseThrow(() -> lacking(stage)).trace();
    }

    static InputException lacking(Stage stage) {
        return new InputException(
                "This needs the recording of the same kind of run, with its stage " + stage.label + ".");
    }
}
