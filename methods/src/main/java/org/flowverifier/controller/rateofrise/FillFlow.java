package org.flowverifier.controller.rateofrise;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.flowverifier.controller.result.Finding;
import org.flowverifier.controller.result.internal.DetailsRecords;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.rateofrise.Chamber;
import org.flowverifier.metrology.rateofrise.FlowEstimate;
import org.flowverifier.metrology.rateofrise.FlowEstimator;
import org.flowverifier.metrology.rateofrise.Heating;
import org.flowverifier.metrology.rateofrise.Pulse;
import org.flowverifier.metrology.rateofrise.Relaxation;
import org.flowverifier.metrology.rateofrise.RelaxedFlow;
import org.flowverifier.metrology.rateofrise.RiseCurve;
import org.flowverifier.metrology.rateofrise.TubeModel;
import org.flowverifier.metrology.rateofrise.internal.FillAnalysis;
import org.flowverifier.metrology.rateofrise.internal.FillResult;
import org.flowverifier.metrology.rateofrise.internal.SettledFlow;
import org.flowverifier.metrology.rateofrise.internal.Strictness;
import org.flowverifier.metrology.rateofrise.internal.TemperatureRiseBound;
import org.flowverifier.metrology.rateofrise.internal.Terms;
import org.flowverifier.metrology.rateofrise.internal.ValveDelays;
import org.flowverifier.metrology.uncertainty.Budget;
import org.flowverifier.metrology.uncertainty.Estimate;

/** Finds the flow in one fill. The gas's temperature comes from a tube's model, or from a chamber's curve or relaxation. */
record FillFlow(RunSetup setup, boolean partitionOpen, FillAnalysis analysis, Estimate leakMolPerS) {
    /** Two flows from one log disagree if they are further apart than their expanded uncertainty. */
    private static final double COVERAGE_FACTOR = 2;
    /** A tube's relaxation contradicts its model if they are this many standard uncertainties apart. */
    private static final double TUBE_CHECK_DEVIATIONS = 3;

    private static final String RISE_UNKNOWN =
            "The gas's temperature rise is not known: no curve covers this flow, and the gas is not seen to settle after the fill. ";

    /** For a run without short fills. The fit may leave out the lowest pressures, unless the user chose its duration. */
    Finding ofRun(Pulse fill, boolean mayStartHigher) {
        if (!setup.rig.isChamber()) {
            Pulse shut = fill.after().size() == 0
                    ? fill
                    : ValveDelays.of(fill, estimator().instruments().gaugeResponseS())
                            .shutting(fill);
            return ofTube(analysis.of(fill.fill(), leakMolPerS, mayStartHigher), shut);
        }
        FillResult uncorrected = analysis.of(fill.fill(), leakMolPerS);
        return uncorrected.flow().isEmpty()
                ? finding(uncorrected, false)
                : byCurve(fill, uncorrected).orElseGet(() -> Finding.none(RISE_UNKNOWN + "Measure with --relax."));
    }

    /**
     * For a chamber's run with short fills, which normally bracket the main fill. If a recording has only one, the two forms
     * of relaxation check each other.
     */
    Finding ofRelaxation(Pulse main, List<SettledFlow.Timed> shortFills, boolean bracketed) {
        Optional<Finding> found = bracketed
                ? SettledFlow.of(analysis, new SettledFlow.Timed(main, leakMolPerS), shortFills)
                        .map(this::settled)
                : RelaxedFlow.of(
                                estimator(), main, Optional.of(shortFills.get(0).pulse()), leakMolPerS)
                        .map(this::relaxed);
        return found.orElseGet(() -> {
            FillResult uncorrected = analysis.of(main.fill(), leakMolPerS);
            return uncorrected.flow().isEmpty()
                    ? finding(uncorrected, false)
                    : Finding.none(
                            RISE_UNKNOWN + "Inspect the valves' seats, and check that the MFC is not stuck open.");
        });
    }

    /** For an external log, in which the times of the valves were inferred from the pressure. */
    Finding ofLog(Pulse pulse) {
        FillResult uncorrected = analysis.of(pulse.fill(), leakMolPerS);
        if (!setup.rig.isChamber()) {
            return ofTube(uncorrected, pulse);
        } else if (uncorrected.flow().isEmpty()) {
            return finding(uncorrected, false);
        }
        Optional<Finding> byCurve = byCurve(pulse, uncorrected);
        if (byCurve.isPresent()) {
            return byCurve.get();
        }
        Finding bounded = bounded(pulse, uncorrected);
        // A level reading with no fall before it could also be a gauge at the end of its range.
        return RelaxedFlow.of(estimator(), pulse, Optional.empty(), leakMolPerS)
                .filter(found -> found.relaxation().timeConstantS().isPresent())
                .map(this::relaxed)
                .filter(relaxed -> relaxed.problems().isEmpty())
                .map(relaxed -> better(relaxed, bounded))
                .orElse(bounded);
    }

    /**
     * Chooses the less uncertain of the two flows. If the pressure fell by more than the bound on the temperature rise allows,
     * either gas was lost or the vessel cools unusually, so the uncertainty is widened.
     */
    private static Finding better(Finding relaxed, Finding bounded) {
        if (!bounded.problems().isEmpty()) {
            return relaxed;
        }
        Budget flow = relaxed.flowMolPerS().orElseThrow();
        Budget bound = bounded.flowMolPerS().orElseThrow();
        double differenceMolPerS = Math.abs(flow.value() - bound.value());
        if (differenceMolPerS > COVERAGE_FACTOR * Math.hypot(flow.standardUncertainty(), bound.standardUncertainty())) {
            return relaxed.withFlow(flow.plus(
                            Terms.RELAXATION_CHECK,
                            (differenceMolPerS
                                            + COVERAGE_FACTOR
                                                    * bound.only(Terms.TEMPERATURE_RISE)
                                                            .standardUncertainty())
                                    / COVERAGE_FACTOR))
                    .withWarnings(
                            List.of(
                                    "After the fill the pressure falls by more than the gas's cooling should explain, so gas may have been lost. The uncertainty is widened."));
        }
        return flow.standardUncertainty() < bound.standardUncertainty() ? relaxed : bounded;
    }

    private Optional<Finding> byCurve(Pulse pulse, FillResult uncorrected) {
        // The true flow is a few percent below the uncorrected one, so a curve is also sought a little lower.
        double roughMolPerS = uncorrected.flow().orElseThrow().value();
        return setup.curveFor(roughMolPerS)
                .or(() -> setup.curveFor(roughMolPerS / RiseCurve.REACH))
                .map(curve -> analysis.in(new Chamber(estimator().vessel().volumeM3(), curve))
                        .of(pulse.fill(), leakMolPerS))
                .filter(result -> analysis.strictness() == Strictness.RUN
                        || result.estimate()
                                .figures()
                                .flatMap(figures -> figures.heating().objection())
                                .isEmpty())
                .map(result -> finding(result, true, FlowDetails.RiseSource.CURVE));
    }

    private Finding bounded(Pulse pulse, FillResult uncorrected) {
        FlowEstimate.Figures rough = uncorrected.estimate().figures().orElseThrow();
        FillResult result = analysis.in(TemperatureRiseBound.of(
                        estimator(), rough.span(), rough.flow().value()))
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
                false,
                FlowDetails.RiseSource.BOUND);
    }

    private Finding settled(SettledFlow found) {
        return finding(
                found.result(),
                false,
                FlowDetails.RiseSource.RELAXATION,
                FlowDetails.RelaxationForms.of(found.forms()),
                new FlowDetails.InletDelays(
                        found.delays().openingS(), found.delays().shuttingS()));
    }

    private Finding relaxed(RelaxedFlow found) {
        FillResult result = FillResult.none(found.estimate());
        return finding(
                found.agree()
                        ? result
                        : result.withWarning(
                                found.settledMolPerS().isPresent()
                                        ? "The two forms of the relaxation method differ, which happens when the gas's temperature changes during the fill. The difference is in the budget."
                                        : "The shut vessel was not logged before the fill, so relaxation cannot be checked. The uncertainty is widened."),
                false,
                FlowDetails.RiseSource.RELAXATION,
                FlowDetails.RelaxationForms.of(found));
    }

    /** If the readings after the fill can show the gas relaxing, that is compared with the tube's model. */
    private Finding ofTube(FillResult result, Pulse pulse) {
        FlowEstimate estimate = result.estimate();
        if (estimate.figures().isEmpty() || pulse.after().size() == 0) {
            return finding(result, false);
        }
        FlowEstimate.Figures figures = estimate.figures().get();
        Heating heating = estimator()
                .heating(
                        estimator().gas().at(pulse.after().meanPressurePa(), figures.wallK()),
                        figures.flow().value());
        if (!(heating instanceof TubeModel model)
                || !model.showsRelaxation(estimator().instruments().gaugeResponseS())) {
            return finding(result.with(unchecked(estimate)), false);
        }
        Optional<Relaxation> seen = Relaxation.of(estimator(), pulse, leakMolPerS);
        return finding(
                result.with(seen.map(relaxation -> checked(estimate, figures, relaxation.riseK()))
                        .orElseGet(() -> unchecked(estimate))),
                false,
                new FlowDetails.TubeCheck(
                        model.relaxationTimeS(),
                        seen.map(Relaxation::riseK).orElse(null),
                        seen.flatMap(Relaxation::timeConstantS).orElse(null)));
    }

    private FlowEstimate unchecked(FlowEstimate estimate) {
        return setup.checksTube()
                ? estimate.withWarning(
                        "The gas relaxes too quickly, or was not read for long enough, to check the tube model.")
                : estimate;
    }

    /** Widens the uncertainty if the temperature rise that the relaxation shows contradicts the model. */
    private FlowEstimate checked(FlowEstimate estimate, FlowEstimate.Figures figures, Estimate riseK) {
        double differenceK = Math.abs(riseK.value() - figures.temperatureRiseK());
        if (differenceK
                <= TUBE_CHECK_DEVIATIONS
                        * figures.heating().uncertaintiesK(estimator().instruments()).values().stream()
                                .reduce(riseK.standardUncertainty(), Math::hypot)) {
            return estimate;
        }
        var term = new Budget.Term(
                Terms.RELAXATION_CHECK,
                figures.flow().value() * differenceK / figures.wallK() / Math.sqrt(3),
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

    /** The given details come first, and those that every fill has follow. */
    private Finding finding(FillResult result, boolean withCurve, Record... methodDetails) {
        FlowEstimate estimate = result.estimate();
        double strayM3 = estimator().fittings().strayM3().value();
        List<Record> groups = new ArrayList<>(List.of(methodDetails));
        groups.add(
                new FlowDetails.FilledVolume(estimator().vessel().volumeM3().value(), strayM3 == 0 ? null : strayM3));
        estimate.figures().ifPresent(figures -> groups.add(FlowDetails.Fit.of(result, figures)));
        Map<String, Object> details = new LinkedHashMap<>();
        groups.forEach(group -> details.putAll(DetailsRecords.toMap(group)));
        return new Finding(
                        result.flow(), estimate.problems(), estimate.warnings(), Collections.unmodifiableMap(details))
                .withWarnings(setup.warnings())
                .using(setup.used(partitionOpen, withCurve))
                .fitting(estimate.figures().map(FlowEstimate.Figures::amountsMol).stream()
                        .toList());
    }

    private FlowEstimator estimator() {
        return analysis.estimator();
    }
}
