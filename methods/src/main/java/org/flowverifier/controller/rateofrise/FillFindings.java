package org.flowverifier.controller.rateofrise;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.flowverifier.controller.result.Details;
import org.flowverifier.controller.result.Finding;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.rateofrise.Chamber;
import org.flowverifier.metrology.rateofrise.FlowEstimate;
import org.flowverifier.metrology.rateofrise.FlowEstimator;
import org.flowverifier.metrology.rateofrise.Pulse;
import org.flowverifier.metrology.rateofrise.Relaxation;
import org.flowverifier.metrology.rateofrise.RelaxedFlow;
import org.flowverifier.metrology.rateofrise.RiseCurve;
import org.flowverifier.metrology.rateofrise.Trace;
import org.flowverifier.metrology.rateofrise.TubeModel;
import org.flowverifier.metrology.rateofrise.internal.FillAnalysis;
import org.flowverifier.metrology.rateofrise.internal.FillResult;
import org.flowverifier.metrology.rateofrise.internal.RiseBound;
import org.flowverifier.metrology.rateofrise.internal.SettledFlow;
import org.flowverifier.metrology.rateofrise.internal.Strictness;
import org.flowverifier.metrology.rateofrise.internal.Terms;
import org.flowverifier.metrology.rateofrise.internal.ValveDelays;
import org.flowverifier.metrology.rateofrise.internal.Wander;
import org.flowverifier.metrology.uncertainty.Budget;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.units.Constants;

/** The flow in one fill, by the vessel's model, its curve or its relaxation, in the form that every result has. */
record FillFindings(KnownRig known, boolean partitionOpen, FillAnalysis analysis, Estimate leakMolPerS) {
    static final String FORMS_AGREE = "relaxation_forms_agree";
    static final String RAMP_FLOW = "ramp_flow_mol_s";
    static final String UNCORRECTED = "uncorrected_flow_mol_s";
    static final String WALL = "wall_temperature_K";
    static final String FIT_START = "fit_start_s";
    static final String DEGREES = "effective_degrees_of_freedom";

    private static final String RISE_SOURCE = "temperature_rise_source";
    private static final String RISE_UNKNOWN =
            "The gas's temperature rise is not known: no curve covers this flow, and the gas is not seen to settle after the fill. ";

    /** A run that made no short fills. Its fit may start higher than its fill, unless the user chose the span. */
    Finding ofRun(Pulse fill, boolean mayStartHigher) {
        if (!known.rig.isChamber()) {
            Pulse shut = fill.after().size() == 0
                    ? fill
                    : ValveDelays.of(fill, estimator().instruments().gaugeResponseS())
                            .shutting(fill);
            return ofTube(analysis.of(fill.fill(), leakMolPerS, mayStartHigher), shut);
        }
        FillResult plain = analysis.of(fill.fill(), leakMolPerS);
        return plain.flow().isEmpty()
                ? finding(plain, new Details(), false)
                : byCurve(fill, plain).orElseGet(() -> Finding.none(RISE_UNKNOWN + "Measure with --relax."));
    }

    /** A chamber's run with short fills. A recording may have only one, and then the two forms check each other. */
    Finding ofRelaxation(Pulse main, List<SettledFlow.Timed> shorter, boolean bracketed) {
        Optional<Finding> found = bracketed
                ? SettledFlow.of(analysis, new SettledFlow.Timed(main, leakMolPerS), shorter)
                        .map(this::settled)
                : RelaxedFlow.of(estimator(), main, Optional.of(shorter.get(0).pulse()), leakMolPerS)
                        .map(this::relaxed);
        return found.orElseGet(() -> {
            FillResult plain = analysis.of(main.fill(), leakMolPerS);
            return plain.flow().isEmpty()
                    ? finding(plain, new Details(), false)
                    : Finding.none(
                            RISE_UNKNOWN + "Inspect the valves' seats, and check that the MFC is not stuck open.");
        });
    }

    /** Somebody else's log, whose times were read from the pressure. */
    Finding ofLog(Pulse pulse) {
        FillResult plain = analysis.of(pulse.fill(), leakMolPerS);
        if (!known.rig.isChamber()) {
            return ofTube(plain, pulse);
        } else if (plain.flow().isEmpty()) {
            return finding(plain, new Details(), false);
        }
        Optional<Finding> byCurve = byCurve(pulse, plain);
        if (byCurve.isPresent()) {
            return byCurve.get();
        }
        Finding bounded = bounded(pulse, plain);
        // A level reading with no fall before it may as well be a gauge at the end of its range.
        return RelaxedFlow.of(estimator(), pulse, Optional.empty(), leakMolPerS)
                .filter(found -> found.relaxation().timeConstantS().isPresent())
                .map(this::relaxed)
                .filter(relaxed -> relaxed.problems().isEmpty())
                .map(relaxed -> better(relaxed, bounded))
                .orElse(bounded);
    }

    /** A fall that is larger than the bound allows is either gas that was lost, or a vessel that cools unlike any other. */
    private static Finding better(Finding relaxed, Finding bounded) {
        if (!bounded.problems().isEmpty()) {
            return relaxed;
        }
        Budget flow = relaxed.flowMolPerS().orElseThrow();
        Budget bound = bounded.flowMolPerS().orElseThrow();
        double apartMolPerS = Math.abs(flow.value() - bound.value());
        if (apartMolPerS > 2 * Math.hypot(flow.standardUncertainty(), bound.standardUncertainty())) {
            return relaxed.withFlow(flow.plus(
                            Terms.RELAXATION_CHECK,
                            (apartMolPerS
                                            + 2
                                                    * bound.only(Terms.TEMPERATURE_RISE)
                                                            .standardUncertainty())
                                    / 2))
                    .withWarnings(
                            List.of(
                                    "After the fill the pressure falls by more than the gas's cooling should explain, so gas may have been lost. The uncertainty is widened."));
        }
        return flow.standardUncertainty() < bound.standardUncertainty() ? relaxed : bounded;
    }

    private Optional<Finding> byCurve(Pulse pulse, FillResult plain) {
        // The flow is a few percent below the uncorrected one.
        double roughMolPerS = plain.flow().orElseThrow().value();
        return known.curveFor(roughMolPerS)
                .or(() -> known.curveFor(roughMolPerS / RiseCurve.REACH))
                .map(curve -> analysis.in(new Chamber(estimator().vessel().volumeM3(), curve))
                        .of(pulse.fill(), leakMolPerS))
                .filter(result -> analysis.strictness() == Strictness.RUN
                        || result.estimate()
                                .figures()
                                .flatMap(figures -> figures.heating().objection())
                                .isEmpty())
                .map(result -> finding(result, new Details().put(RISE_SOURCE, "curve"), true));
    }

    private Finding bounded(Pulse pulse, FillResult plain) {
        FlowEstimate.Figures rough = plain.estimate().figures().orElseThrow();
        FillResult result = analysis.in(
                        RiseBound.of(estimator(), rough.span(), rough.flow().value()))
                .of(pulse.fill(), leakMolPerS);
        return finding(
                result.estimate()
                        .figures()
                        .map(
                                figures -> result.withWarning(
                                        "The chamber has no temperature curve for this flow, so its gas is taken to be 0 to "
                                                + Words.digits(2 * figures.temperatureRiseK(), 2)
                                                + " K warmer than the wall. To narrow that, log on until the shut vessel's pressure has levelled off."))
                        .orElse(result),
                new Details().put(RISE_SOURCE, "bound"),
                false);
    }

    private Finding settled(SettledFlow found) {
        return finding(
                found.result(),
                forms(found.forms())
                        .put("inlet_opening_delay_s", found.delays().openingS())
                        .put("inlet_shutting_delay_s", found.delays().shuttingS()),
                false);
    }

    private Finding relaxed(RelaxedFlow found) {
        FillResult result = FillResult.none(found.estimate());
        return finding(
                found.agree()
                        ? result
                        : result.withWarning(
                                found.settledMolPerS().isPresent()
                                        ? "Relaxation's two forms differ, as they do when the gas's temperature changes during the fill. The difference is in the budget."
                                        : "The shut vessel was not logged before the fill, so relaxation cannot be checked. The uncertainty is widened."),
                forms(found),
                false);
    }

    private static Details forms(RelaxedFlow found) {
        var details = new Details()
                .put(RISE_SOURCE, "relaxation")
                .put("relaxation_form", found.settledHolds() ? "settled" : "ramp")
                .put(FORMS_AGREE, found.agree());
        found.relaxation().timeConstantS().ifPresent(timeS -> details.put("relaxation_time_s", timeS));
        found.estimate().figures().ifPresent(figures -> details.put(RAMP_FLOW, found.rampMolPerS()));
        found.settledMolPerS().ifPresent(flow -> details.put("settled_flow_mol_s", flow));
        return details;
    }

    private Finding ofTube(FillResult result, Pulse pulse) {
        var details = new Details();
        return finding(result.with(checked(result.estimate(), pulse, details)), details, false);
    }

    /** Where a tube's relaxation can be seen, its amplitude is held against the model's. */
    private FlowEstimate checked(FlowEstimate estimate, Pulse pulse, Details details) {
        if (estimate.figures().isEmpty() || pulse.after().size() == 0) {
            return estimate;
        }
        FlowEstimate.Figures figures = estimate.figures().get();
        Optional<Relaxation> seen = Optional.empty();
        if (estimator()
                                .heating(
                                        estimator().gas().at(pulse.after().meanPressurePa(), figures.wallK()),
                                        figures.flow().value())
                        instanceof TubeModel model
                && model.showsRelaxation(estimator().instruments().gaugeResponseS())) {
            seen = Relaxation.of(estimator(), pulse, leakMolPerS);
            details.put("model_relaxation_time_s", model.relaxationTimeS());
        }
        if (seen.isEmpty()) {
            return known.checksTube()
                    ? estimate.withWarning(
                            "The gas relaxes too quickly, or was not read for long enough, to check the tube model.")
                    : estimate;
        }
        Estimate riseK = seen.get().riseK();
        details.put("relaxed_temperature_rise_K", riseK);
        seen.get().timeConstantS().ifPresent(timeS -> details.put("relaxation_time_s", timeS));
        double missK = Math.abs(riseK.value() - figures.temperatureRiseK());
        if (missK
                <= 3
                        * figures.heating().uncertaintiesK(estimator().instruments()).values().stream()
                                .reduce(riseK.standardUncertainty(), Math::hypot)) {
            return estimate;
        }
        var term = new Budget.Term(
                Terms.RELAXATION_CHECK,
                figures.flow().value() * missK / figures.wallK() / Math.sqrt(3),
                Double.POSITIVE_INFINITY);
        return analysis.strictness()
                .withFlow(
                        estimate,
                        Budget.ofFactors(
                                figures.flow().value(),
                                Stream.concat(figures.flow().terms().stream(), Stream.of(term))
                                        .toList()))
                .withWarning(Words.format(
                        "The gas relaxed by %.2f K, where the tube model gives %.2f K. Check the length and the gas. The uncertainty is widened.",
                        riseK.value(), figures.temperatureRiseK()));
    }

    private Finding finding(FillResult result, Details details, boolean withCurve) {
        FlowEstimate estimate = result.estimate();
        details.put("volume_m3", estimator().vessel().volumeM3().value());
        if (estimator().fittings().strayM3().value() != 0) {
            details.put("stray_volume_m3", estimator().fittings().strayM3().value());
        }
        estimate.figures().ifPresent(figures -> {
            Trace span = figures.span();
            details.put(FIT_START, span.timeS(0))
                    .put(Finding.FIT_DURATION, span.durationS())
                    .put("fit_samples", span.size())
                    .put("start_pressure_Pa", span.pressurePa(0))
                    .put("end_pressure_Pa", span.pressurePa(span.size() - 1))
                    .put(WALL, figures.wallK())
                    .put("temperature_rise_K", figures.temperatureRiseK())
                    .put(UNCORRECTED, figures.uncorrectedMolPerS())
                    .put("uncorrected_flow_sccm", figures.uncorrectedMolPerS() / Constants.MOL_PER_S_PER_SCCM)
                    .put("leak_mol_s", figures.leakMolPerS());
            if (figures.heating() instanceof TubeModel model) {
                details.put("thermal_response_factor", model.responseFactor());
                model.tube()
                        .gaugePositionM()
                        .ifPresent(position -> details.put("viscous_correction_percent", 100 * result.viscousShare()));
            }
            result.wander()
                    .filter(Wander::seen)
                    .ifPresent(wander -> details.put(
                                    "flow_wander_percent",
                                    100 * wander.rmsMolPerS() / figures.flow().value())
                            .put("flow_wander_time_s", wander.correlationS()));
            if (Double.isFinite(figures.flow().effectiveDegreesOfFreedom())) {
                details.put(DEGREES, figures.flow().effectiveDegreesOfFreedom());
            }
        });
        return new Finding(result.flow(), estimate.problems(), estimate.warnings(), details.map())
                .withWarnings(known.warnings())
                .using(known.used(partitionOpen, withCurve))
                .fitting(estimate.figures().map(FlowEstimate.Figures::amountsMol).stream()
                        .toList());
    }

    private FlowEstimator estimator() {
        return analysis.estimator();
    }
}
