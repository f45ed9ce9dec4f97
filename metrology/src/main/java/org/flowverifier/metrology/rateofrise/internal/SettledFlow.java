package org.flowverifier.metrology.rateofrise.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.rateofrise.Chamber;
import org.flowverifier.metrology.rateofrise.FlowEstimate;
import org.flowverifier.metrology.rateofrise.FlowEstimator;
import org.flowverifier.metrology.rateofrise.Pulse;
import org.flowverifier.metrology.rateofrise.Relaxation;
import org.flowverifier.metrology.rateofrise.RelaxedFlow;
import org.flowverifier.metrology.rateofrise.RiseCurve;
import org.flowverifier.metrology.uncertainty.Budget;
import org.flowverifier.metrology.uncertainty.Estimate;

/**
 * A chamber's flow from the amounts of gas at rest, which needs no model of the gas's temperature. The flow is the gas
 * gained in a long fill minus that gained in a short one, divided by the difference of their durations. Trapped gas and
 * the valve's repeatable delays cancel. Comparing a short fill before the long one with another after it shows whether
 * the flow and the valve stayed the same.
 *
 * @param forms the flows from the ramp and from the settled amounts. The latter is reported
 * @param delays the inlet valve's delays in the long fill
 */
public record SettledFlow(FillResult result, RelaxedFlow forms, ValveDelays delays) {
    private static final double DIFFERENT_DELAY_SIGMAS = 3;
    private static final double CHANGED_FLOW_SIGMAS = 5;
    /**
     * A smaller relative change between the short fills counts as slow wander. It enters the budget, and does not
     * invalidate the run.
     */
    private static final double CHANGED_FLOW_SHARE = 0.003;

    /** A fill, timed by the valve commands, and the leak measured just before it. */
    public record Timed(Pulse pulse, Estimate leakMolPerS) {}

    /** The gas that one fill added to the vessel and the MFC's line. */
    private record Gain(Relaxation relaxation, ValveDelays delays, Estimate mol, double orderedS) {
        static Optional<Gain> of(FlowEstimator estimator, Timed fill) {
            Pulse pulse = fill.pulse;
            ValveDelays delays = ValveDelays.of(pulse, estimator.instruments().gaugeResponseS());
            return Relaxation.of(estimator, delays.shutting(pulse), fill.leakMolPerS)
                    .flatMap(rest -> rest.gainedMol()
                            .map(gained -> new Gain(
                                    rest,
                                    delays,
                                    Estimate.of(
                                            gained.value()
                                                    + estimator
                                                                    .fittings()
                                                                    .strayM3()
                                                                    .value()
                                                            * rest.shutMolPerM3(),
                                            gained.standardUncertainty()),
                                    pulse.shutS() - pulse.fill().startS())));
        }
    }

    /**
     * Absent unless the gas is seen at rest before and after every fill, and the main fill is much longer than the
     * short ones.
     */
    public static Optional<SettledFlow> of(FillAnalysis analysis, Timed main, List<Timed> shorter) {
        List<Gain> gains = Stream.concat(Stream.of(main), shorter.stream())
                .flatMap(fill -> Gain.of(analysis.estimator(), fill).stream())
                .toList();
        return gains.size() == 1 + shorter.size() && gains.get(0).orderedS > 1.5 * gains.get(1).orderedS
                ? Optional.of(combine(analysis, main, gains))
                : Optional.empty();
    }

    /** The long fill's gain comes first. */
    private static SettledFlow combine(FillAnalysis analysis, Timed main, List<Gain> gains) {
        Gain longer = gains.get(0);
        Estimate riseK = longer.relaxation.riseK();
        // A changing temperature curves the ramp, but does not affect the settled amounts, so curvature is tolerated
        // here.
        FillResult ramp = analysis.in(new Chamber(
                        analysis.estimator().vessel().volumeM3(), new RiseCurve.Fixed(riseK, Math.abs(riseK.value()))))
                .of(longer.delays.shutting(main.pulse).fill(), main.leakMolPerS, false);
        if (ramp.flow().isEmpty()) {
            return new SettledFlow(
                    ramp,
                    new RelaxedFlow(ramp.estimate(), longer.relaxation, Double.NaN, Optional.empty(), false, false),
                    longer.delays);
        }
        List<Estimate> openS = openTimesS(gains);
        IntToDoubleFunction weight = i -> i == 0 ? 1 : -1.0 / (gains.size() - 1);
        Estimate gainedMol = sum(gains.stream().map(Gain::mol).toList(), weight);
        Estimate netS = sum(openS, weight);
        double molPerS = gainedMol.value() / netS.value();
        double growth = ramp.wander().orElseThrow().growthMol2PerS();

        // The gas gained in the second short fill minus that in the first, adjusted to equal durations.
        int last = gains.size() - 1;
        double changeMol = gains.get(last).mol.value()
                - gains.get(1).mol.value()
                - molPerS * (openS.get(last).value() - openS.get(1).value());
        double shortS = openS.get(1).value();
        double changeNoiseMol = Math.sqrt(2)
                * Math.hypot(
                        Math.hypot(
                                gains.get(1).mol.standardUncertainty(),
                                molPerS * openS.get(1).standardUncertainty()),
                        Math.sqrt(growth * shortS));

        Budget byRamp = ramp.flow().get();
        Budget own = Budget.ofFactors(
                molPerS,
                List.of(
                        term(Terms.SETTLED, gainedMol.standardUncertainty() / netS.value()),
                        term(Terms.VALVE_TIMING, molPerS * netS.relativeUncertainty()),
                        term(Terms.WANDER, Math.sqrt(growth * (openS.get(0).value() + shortS / last)) / netS.value()),
                        term(Terms.SHORT_FILLS, Math.abs(changeMol) / 2 / netS.value())));
        String[] ofRamp = {Terms.FIT, Terms.WANDER, Terms.TEMPERATURE_RISE, Terms.TREND};
        Budget flow = Budget.ofFactors(
                molPerS,
                Stream.concat(byRamp.without(ofRamp).terms().stream(), own.terms().stream())
                        .toList());
        List<String> problems = new ArrayList<>(ramp.estimate().problems());
        double changeShare = changeMol / (molPerS * shortS);
        if (Math.abs(changeMol) > CHANGED_FLOW_SIGMAS * changeNoiseMol && Math.abs(changeShare) > CHANGED_FLOW_SHARE) {
            problems.add(Words.format(
                    "The flow is not steady: the last short fill delivered %+.2f %% more gas than the first. Check that the MFC has settled, its supply pressure, and the inlet and bypass valves.",
                    100 * changeShare));
        }
        double unchokingPa = analysis.estimator()
                .fittings()
                .unchokingPa(analysis.estimator().gas(), main.pulse.after().meanWallK(), molPerS);
        if (main.pulse.after().meanPressurePa() > unchokingPa) {
            problems.add("The fill went on past " + Words.digits(unchokingPa, 3)
                    + " Pa, where the nozzle unchokes at this flow. Check --nominal and the MFC.");
        }
        // The ramp's curvature is caused by the gas's temperature, so the warning about curvature does not apply.
        List<String> warnings = ramp.estimate().warnings().stream()
                .filter(warning -> !warning.equals(SpanFit.BENT))
                .toList();
        FlowEstimate estimate = analysis.strictness()
                .withFlow(new FlowEstimate(ramp.estimate().figures(), List.copyOf(problems), warnings), flow);
        boolean agree = Math.abs(molPerS - byRamp.value())
                <= 2
                        * Math.hypot(
                                byRamp.only(Terms.FIT, Terms.TEMPERATURE_RISE).standardUncertainty(),
                                own.standardUncertainty());
        return new SettledFlow(
                ramp.with(estimate),
                new RelaxedFlow(estimate, longer.relaxation, byRamp.value(), Optional.of(molPerS), true, agree),
                longer.delays);
    }

    /** How long the gas flowed in each fill, apart from a delay that is common to all of them. */
    private static List<Estimate> openTimesS(List<Gain> gains) {
        List<Estimate> opening =
                unusualS(gains.stream().map(gain -> gain.delays.openingS()).toList());
        List<Estimate> shutting =
                unusualS(gains.stream().map(gain -> gain.delays.shuttingS()).toList());
        return IntStream.range(0, gains.size())
                .mapToObj(i -> Estimate.of(
                        gains.get(i).orderedS
                                + shutting.get(i).value()
                                - opening.get(i).value(),
                        // If the inlet opens late but the bypass has already closed, the gas collects in the line and
                        // is not lost. Half of the opening delay is therefore uncertain.
                        Math.hypot(
                                Math.hypot(
                                        opening.get(i).standardUncertainty(),
                                        opening.get(i).value() / 2),
                                shutting.get(i).standardUncertainty())))
                .toList();
    }

    /**
     * Each delay minus the weighted mean delay. A valve's timing is more repeatable than its measurement from the
     * pressure, so the differences are used only if they are significant.
     */
    private static List<Estimate> unusualS(List<Estimate> delaysS) {
        ToDoubleFunction<Estimate> weight = delay -> Math.pow(delay.standardUncertainty(), -2);
        double usualS = delaysS.stream()
                        .mapToDouble(delay -> weight.applyAsDouble(delay) * delay.value())
                        .sum()
                / delaysS.stream().mapToDouble(weight).sum();
        boolean differ = delaysS.stream()
                .anyMatch(one -> delaysS.stream()
                        .anyMatch(other -> one.value() - other.value()
                                > DIFFERENT_DELAY_SIGMAS
                                        * Math.hypot(one.standardUncertainty(), other.standardUncertainty())));
        return delaysS.stream()
                .map(delay -> differ
                        ? Estimate.of(delay.value() - usualS, delay.standardUncertainty())
                        : Estimate.of(0, ValveDelays.JITTER_S))
                .toList();
    }

    private static Estimate sum(List<Estimate> parts, IntToDoubleFunction weight) {
        return IntStream.range(0, parts.size())
                .mapToObj(i -> parts.get(i).times(weight.applyAsDouble(i)))
                .reduce((one, other) -> Estimate.of(
                        one.value() + other.value(),
                        Math.hypot(one.standardUncertainty(), other.standardUncertainty())))
                .orElseThrow();
    }

    private static Budget.Term term(String source, double molPerS) {
        return new Budget.Term(source, molPerS, Double.POSITIVE_INFINITY);
    }
}
