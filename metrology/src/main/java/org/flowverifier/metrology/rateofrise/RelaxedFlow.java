package org.flowverifier.metrology.rateofrise;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.flowverifier.metrology.rateofrise.internal.Terms;
import org.flowverifier.metrology.rateofrise.internal.ValveDelays;
import org.flowverifier.metrology.uncertainty.Budget;
import org.flowverifier.metrology.uncertainty.Estimate;

/**
 * A chamber's flow by the relaxation method, which needs no temperature curve. It has two forms. The ramp form corrects
 * the slope by the temperature at the end of the fill, and is valid only if that temperature was constant. The settled
 * form needs no temperature, but depends on the valves' timing.
 *
 * @param agree whether the two forms agree within their independent uncertainties
 */
public record RelaxedFlow(
        FlowEstimate estimate,
        Relaxation relaxation,
        double rampMolPerS,
        Optional<Double> settledMolPerS,
        boolean settledHolds,
        boolean agree) {
    public static final String SETTLED = Terms.SETTLED;
    public static final String TWO_FORMS = Terms.TWO_FORMS;
    /** The gas that a single fill may gain from a burst or lose to a slow valve, in seconds of flow. */
    private static final double BURST_S = 0.05;

    /**
     * A shorter fill just before the main one lets bursts and valve delays cancel. The result is absent unless the gas
     * settles after the main fill.
     */
    public static Optional<RelaxedFlow> of(
            FlowEstimator estimator, Pulse main, Optional<Pulse> shorter, Estimate leakMolPerS) {
        return Relaxation.of(estimator, main, leakMolPerS).map(relaxation -> {
            Optional<Relaxation> other = shorter.flatMap(pulse -> Relaxation.of(estimator, pulse, leakMolPerS))
                    .filter(found -> found.gainedMol().isPresent() && relaxation.openS() > 1.5 * found.openS());
            Optional<Estimate> settled =
                    relaxation.gainedMol().map(gained -> settled(estimator, relaxation, gained, other, main.blurS()));
            return combine(estimator, main, leakMolPerS, relaxation, settled, other.isPresent());
        });
    }

    private static Estimate settled(
            FlowEstimator estimator, Relaxation main, Estimate gainedMol, Optional<Relaxation> other, double blurS) {
        Estimate lessMol = other.flatMap(Relaxation::gainedMol).orElse(Estimate.of(0, 0));
        double openS = main.openS() - other.map(Relaxation::openS).orElse(0.0);
        double lineMol = estimator.fittings().strayM3().value()
                * (main.shutMolPerM3() - other.map(Relaxation::shutMolPerM3).orElse(0.0));
        double molPerS = (gainedMol.value() - lessMol.value() + lineMol) / openS;
        double timingS =
                Math.hypot(main.earlyS(), other.isPresent() ? 2 * ValveDelays.JITTER_S : Math.hypot(BURST_S, blurS));
        return Estimate.of(
                molPerS,
                Math.hypot(
                                Math.hypot(gainedMol.standardUncertainty(), lessMol.standardUncertainty()),
                                molPerS * timingS)
                        / openS);
    }

    private static RelaxedFlow combine(
            FlowEstimator estimator,
            Pulse main,
            Estimate leak,
            Relaxation relaxation,
            Optional<Estimate> settled,
            boolean twoFills) {
        Function<Double, FlowEstimate> ramp = wanderK -> estimator
                .in(new Chamber(estimator.vessel().volumeM3(), new RiseCurve.Fixed(relaxation.riseK(), wanderK)))
                .estimate(main.fill(), leak);
        FlowEstimate strict = ramp.apply(0.0);
        // A changing temperature curves the ramp, but does not affect the settled form. A ramp that passed the strict
        // check only after being shortened also counts as curved.
        FlowEstimate lenient = ramp.apply(Math.abs(relaxation.riseK().value()));
        Function<FlowEstimate, Optional<Integer>> length =
                found -> found.figures().map(figures -> figures.span().size());
        boolean straight = strict.problems().isEmpty() && length.apply(strict).equals(length.apply(lenient));
        FlowEstimate byRamp = straight || settled.isEmpty() ? strict : lenient;
        if (byRamp.figures().isEmpty()) {
            return new RelaxedFlow(byRamp, relaxation, Double.NaN, Optional.empty(), false, false);
        }
        Budget flow = byRamp.figures().get().flow();
        double wallK = byRamp.figures().get().wallK();
        double ownMolPerS =
                flow.only(Terms.FIT, Terms.WANDER, Terms.TEMPERATURE_RISE).standardUncertainty();
        // Without the settled form as a check, the temperature may have been changing throughout the fill.
        double differenceMolPerS = settled.map(found -> Math.abs(found.value() - flow.value()))
                .orElse(flow.value() * relaxation.riseK().value() / wallK);
        boolean agree = settled.isPresent()
                && (straight || twoFills)
                && differenceMolPerS <= 2 * Math.hypot(ownMolPerS, settled.get().standardUncertainty());
        boolean settledHolds = settled.isPresent() && (twoFills || !straight);
        List<Budget.Term> terms = new ArrayList<>(
                (settledHolds ? flow.without(Terms.FIT, Terms.TEMPERATURE_RISE, Terms.TREND) : flow).terms());
        if (settledHolds) {
            terms.add(new Budget.Term(SETTLED, settled.get().standardUncertainty(), Double.POSITIVE_INFINITY));
        }
        // Either form may be the correct one: convection biases the ramp form, and a flow that changes between fills
        // biases the settled form.
        terms.add(new Budget.Term(TWO_FORMS, differenceMolPerS / Math.sqrt(3), Double.POSITIVE_INFINITY));
        FlowEstimate estimate =
                byRamp.withFlow(Budget.ofFactors(settledHolds ? settled.get().value() : flow.value(), terms));
        return new RelaxedFlow(estimate, relaxation, flow.value(), settled.map(Estimate::value), settledHolds, agree);
    }
}
