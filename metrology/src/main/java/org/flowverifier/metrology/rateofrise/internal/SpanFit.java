package org.flowverifier.metrology.rateofrise.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.gas.GasState;
import org.flowverifier.metrology.rateofrise.Chamber;
import org.flowverifier.metrology.rateofrise.FlowEstimate;
import org.flowverifier.metrology.rateofrise.FlowEstimator;
import org.flowverifier.metrology.rateofrise.Heating;
import org.flowverifier.metrology.rateofrise.Trace;
import org.flowverifier.metrology.series.Columns;
import org.flowverifier.metrology.series.Steadiness;
import org.flowverifier.metrology.uncertainty.Budget;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.uncertainty.LineFit;
import org.flowverifier.metrology.units.Constants;

/**
 * Estimates the flow in one span of a fill. It computes the amount of gas at each reading, fits a line, builds the
 * budget, and checks validity.
 */
final class SpanFit {
    /**
     * Averaging neighbours does not change the fitted line, and this many points still resolve a wander lasting a
     * hundredth of the span.
     */
    static final int MOST_POINTS = 256;

    static final String BENT =
            "The rise is slightly bent, so the flow is its mean over the span. The uncertainty is widened.";

    private static final double SHORTEST_SPAN_S = 0.5;

    /** The iteration for the heating ends when the flow changes by less than this fraction. */
    private static final double CONVERGED_SHARE = 1e-7;

    private static final int MAX_PASSES = 12;
    /**
     * If it is mistaken for adsorption, the viscous drop's curvature can amount to this multiple of the drop's own
     * uncertainty.
     */
    private static final double VISCOUS_BEND = 4;

    /** A flow that varies by more than this fraction is unsteady, however large its uncertainty is. */
    private static final double MAX_DEPARTURE = 0.03;
    /** A log's flow is also unsteady if wander gives its mean a larger relative uncertainty than this. */
    private static final double MAX_LOG_WANDER = 0.05;

    /** A term with this fraction of the variance gives a warning. */
    private static final double NOTABLE_SHARE = 0.1;

    private final FillAnalysis analysis;
    private final FlowEstimator estimator;
    private final Trace span;
    private final Supplier<SpanErrors> spanErrors;
    private final Trace points;
    private final double[] timesS;
    private final double ratePaPerS;
    private final ViscousDrop drop;
    private final double[] readingsPa;
    private final List<GasState> states;

    private SpanFit(FillAnalysis analysis, Trace span) {
        this.analysis = analysis;
        this.span = span;
        estimator = analysis.estimator();
        spanErrors = SpanErrors.begin(span, estimator.instruments());
        points = span.condensed(MOST_POINTS);
        timesS = points.timesS();
        ratePaPerS = slope(points.pressuresPa());
        drop = ViscousDrop.of(estimator.vessel(), estimator.gas(), points.meanWallK());
        double[] wallsK = WallTemperature.smoothedK(span, points);
        double lagPa = estimator.instruments().gaugeResponseS() * ratePaPerS;
        readingsPa = each(i -> estimator.fittings().truePa(estimator.gas(), points.pressurePa(i) + lagPa, wallsK[i]));
        states = IntStream.range(0, timesS.length)
                .mapToObj(i -> estimator.gas().at(drop.meanPa(readingsPa[i], ratePaPerS), wallsK[i]))
                .toList();
    }

    /**
     * The conditions at the start of the fill, and what is already known about it.
     *
     * @param fromPa the pressure with which the rise is compared, to decide whether it is too small
     * @param uptake the adsorption found in a wider span of the same fill
     */
    record Start(double timeS, GasState state, double roughMolPerS, double fromPa, Uptake uptake) {}

    static FillResult of(FillAnalysis analysis, Trace span, Start start, Estimate leak) {
        return span.size() < FlowEstimator.FEWEST_POINTS || span.durationS() < SHORTEST_SPAN_S
                ? tooShort(analysis.strictness())
                : new SpanFit(analysis, span).fit(start, leak);
    }

    static FillResult tooShort(Strictness strictness) {
        return FillResult.none(
                FlowEstimate.none(
                        Words.format(
                                        "Too little data: a fit needs %d readings and %.1f s of steady rise after the gas has settled. ",
                                        FlowEstimator.FEWEST_POINTS, SHORTEST_SPAN_S)
                                + (strictness == Strictness.LOG
                                        ? "Log faster or for longer, and check that the gauge resolves the rise."
                                        : "If the fill was brief, the flow is too large for this vessel's pressure limit and the gauge's response_time, or the MFC is stuck open. If it was slow, check that the gauge resolves it.")));
    }

    private FillResult fit(Start start, Estimate leak) {
        double[] amountsMol = iteratedAmountsMol(start);
        double inflow = slope(amountsMol);
        if (!(inflow > 0)) {
            return FillResult.none(FlowEstimator.noRise());
        }
        if (inflow - leak.value() <= 0) {
            return FillResult.none(
                    FlowEstimate.none(
                            "There is no steady rise: the pressure climbs no faster than it did with the inlet shut. Check that the inlet valve opens and shuts, and the gas supply."));
        }
        double[] logPressures = logPressures();
        var shape = new RampShape(analysis, points, amountsMol, logPressures);
        double leverage = Math.abs(points.meanPressurePa() / (ratePaPerS * points.durationS()));
        double inletShare = slope(each(i -> -2.0 / 3 * drop.endToEndPa(readingsPa[i], ratePaPerS))) / ratePaPerS;
        double sharePerMol = slope(logPressures) / inflow;
        // The viscous drop curves a ramp in the same way as adsorption. Curvature that the drop could explain is not
        // evidence of adsorption.
        Optional<Estimate> uptakeMol = shape.uptakeMol()
                .filter(uptake -> VISCOUS_BEND * drop.uncertainty(inletShare)
                        < Math.max(uptake.value(), Adsorption.assumedMol(estimator.vessel())) * sharePerMol);
        Uptake uptake =
                start.uptake.orLarger(uptakeMol.isPresent() ? shape.clearUptake(estimator.vessel()) : Uptake.NONE);
        Adsorption adsorption = Adsorption.of(
                estimator,
                analysis.wall(),
                new Adsorption.Ramp(uptakeMol, uptake.byWall() ? uptake.mol() : 0, sharePerMol, leverage, inflow));
        Heating heating = estimator.heating(estimator.gas().at(points.meanPressurePa(), points.meanWallK()), inflow);
        SpanErrors errors = spanErrors.get();
        Wander wander = errors.onlyRounded() ? shape.wander().unseen() : shape.wander();
        Estimate noise =
                errors.onlyRounded() ? LineFit.ordinary(timesS, amountsMol).slope() : shape.noiseMolPerS();
        Budget flow = FlowBudget.of(
                estimator,
                points,
                heating,
                errors,
                new Estimate(inflow, noise.standardUncertainty(), noise.degreesOfFreedom()),
                leak,
                Map.of(
                        Terms.WANDER,
                        errors.onlyRounded() ? 0 : shape.slopeMolPerS(wander) / inflow,
                        Terms.TREND,
                        Math.max(trendUncertainty(shape, leverage), uptake.byWall() ? 0 : uptake.mol() * sharePerMol),
                        Terms.VISCOUS_DROP,
                        drop.uncertainty(inletShare),
                        Terms.ADSORPTION,
                        adsorption.share()));
        double uncorrected =
                estimator.filledM3() * slope(each(i -> states.get(i).densityMolPerM3()));
        var figures = new FlowEstimate.Figures(
                flow, span, heating, uncorrected - leak.value(), leak.value(), Columns.of(timesS, amountsMol));
        Optional<RampShape.Flaw> flaw = flaw(figures, shape, errors);
        var estimate = new FlowEstimate(
                Optional.of(figures),
                problems(figures, flaw),
                warnings(figures, adsorption, start.fromPa, flaw.isEmpty()));
        return new FillResult(
                analysis.strictness().withFlow(estimate, flow),
                Optional.of(wander),
                slope(each(i -> states.get(i).pressurePa())) / slope(readingsPa) - 1,
                flaw.map(RampShape.Flaw::evidence).orElse(0.0),
                uptake);
    }

    /**
     * The heating depends on the flow, so this iterates. Each pass multiplies the flow's error by the relative temperature
     * rise. It stops early if the amounts do not rise.
     */
    private double[] iteratedAmountsMol(Start start) {
        double[] amountsMol;
        double inflow = start.roughMolPerS;
        double previous;
        int passes = 0;
        do {
            previous = inflow;
            amountsMol = amountsMol(start, inflow);
            inflow = slope(amountsMol);
        } while (++passes < MAX_PASSES && inflow > 0 && Math.abs(inflow - previous) > CONVERGED_SHARE * inflow);
        return amountsMol;
    }

    /**
     * The regressor for adsorption. The pressures come from the fitted line, because a regressor that contained the readings'
     * noise would appear to explain that noise. Adding the slip pressure keeps the logarithm finite when the fill starts near zero.
     */
    private double[] logPressures() {
        LineFit line = LineFit.ordinary(timesS, readingsPa);
        double shiftPa = drop.slipPa()
                + Math.max(
                        0, Math.max(0, readingsPa[0]) / 2 - line.at(timesS[0]).value());
        return each(i -> Math.log(line.at(timesS[i]).value() + shiftPa));
    }

    private double[] amountsMol(Start start, double inflowMolPerS) {
        double vesselM3 = estimator.vessel().volumeM3().value();
        return each(i -> {
            GasState atWall = states.get(i);
            double gasK = estimator
                    .heating(atWall, inflowMolPerS)
                    .temperatureK(Math.max(0, timesS[i] - start.timeS), start.state.densityMolPerM3() * vesselM3);
            return atWall.densityMolPerM3()
                    * (estimator.fittings().strayM3().value()
                            + vesselM3 * Math.pow(atWall.temperatureK() / gasK, atWall.relativeExpansivity()));
        });
    }

    /**
     * A trend may be a loss that depends on the pressure, such as a leak through the vacuum valve's seat. The flow's
     * error is then the trend times the leverage, which is the ratio of the mean pressure to the rise.
     */
    private double trendUncertainty(RampShape shape, double leverage) {
        double trendShare = Math.max(0, Math.abs(shape.trendShare()) - drop.unknownBend(readingsPa[0], ratePaPerS));
        return trendShare * Math.max(1, Math.min(2, leverage)) / Math.sqrt(3);
    }

    /**
     * A flaw is reported only if it changes the flow by more than the uncertainty and cannot be explained by wander.
     */
    private Optional<RampShape.Flaw> flaw(FlowEstimate.Figures figures, RampShape shape, SpanErrors errors) {
        // The run's own terms are excluded, because unsteadiness inflates them and would widen its own limit. An error
        // in a chamber's temperature curve is excluded because it is constant during a fill.
        Budget rig = figures.flow().without(Terms.ofTheRun()).without(Terms.TEMPERATURE_RISE);
        double ofRig = 2
                * Math.hypot(
                        rig.standardUncertainty(),
                        figures.flow().only(Terms.GAUGE_OFFSET).standardUncertainty())
                / rig.value();
        double viscous = drop.unknownBend(readingsPa[0], ratePaPerS);
        double allowed =
                Math.min(MAX_DEPARTURE, Math.max(analysis.strictness().departureShare, Math.hypot(ofRig, viscous)));
        boolean departs = Steadiness.objection(
                        timesS,
                        figures.amountsMol().column(1),
                        allowed,
                        errors.wallDriftK() / figures.wallK(),
                        errors.roundingPa()
                                * estimator.filledM3()
                                / (Constants.GAS_CONSTANT_J_PER_MOL_K * figures.wallK()))
                .isPresent();
        double trendAllowed = Math.hypot(allowed, figures.heating().wanderK() / figures.wallK());
        double wanderAllowed = analysis.strictness().wanderShare;
        if (errors.onlyRounded() || (!departs && analysis.strictness() == Strictness.RUN)) {
            return departs ? shape.flaw(allowed, trendAllowed, Double.POSITIVE_INFINITY) : Optional.empty();
        }
        // With a log's few points, curvature inflates the noise estimate that the steadiness check uses. A trend or a
        // large wander therefore counts even if that check passes.
        double wanderUncertainty = figures.flow().only(Terms.WANDER).standardUncertainty() / rig.value();
        return shape.flaw(allowed, trendAllowed, wanderAllowed)
                .filter(found -> departs || found.kind() == RampShape.Kind.TREND)
                .or(() -> analysis.strictness() == Strictness.LOG && wanderUncertainty > MAX_LOG_WANDER
                        ? Optional.of(shape.swing())
                        : Optional.empty());
    }

    private List<String> problems(FlowEstimate.Figures figures, Optional<RampShape.Flaw> flaw) {
        List<String> problems = new ArrayList<>();
        flaw.ifPresent(found -> problems.add(Diagnosis.of(
                found,
                analysis.strictness(),
                points,
                figures.amountsMol().column(1),
                estimator.vessel() instanceof Chamber ? 2 * figures.temperatureRiseK() / figures.wallK() : 0)));
        leakObjection(figures.leakMolPerS(), figures.flow().value()).ifPresent(problems::add);
        figures.heating().objection().ifPresent(problems::add);
        return List.copyOf(problems);
    }

    private List<String> warnings(FlowEstimate.Figures figures, Adsorption adsorption, double fromPa, boolean steady) {
        List<String> warnings =
                new ArrayList<>(estimator.gas().warnings(figures.heating().state()));
        if (span.pressurePa(span.size() - 1) < (1 + WindowPlan.LEAST_RISE_SHARE) * fromPa) {
            warnings.add(
                    "The rise is small compared with the starting pressure, so a drift in temperature that was not logged would matter greatly. Start from a lower pressure, or fill for longer.");
        }
        warnings.addAll(figures.heating().warnings());
        Budget flow = figures.flow();
        if (drop.position().isEmpty() && isNotable(flow, Terms.VISCOUS_DROP)) {
            warnings.add(
                    "The pressure falls along the tube by enough to matter, and the gauge's position on it is not known. Set rate_of_rise.gauge_position, so that this is corrected.");
        }
        if (adsorption.assumed()) {
            warnings.add(
                    estimator.gas().formula()
                            + " is polar and may stick to the wall. The readings cannot show how much, so half a monolayer per factor of e in pressure is assumed. Fill a tube to a higher pressure, and keep recording after the inlet has shut.");
        } else if (isNotable(flow, Terms.ADSORPTION)) {
            warnings.add(
                    "Some gas seems to stick to the wall, so the flow may read low. The uncertainty is widened. A fill to a higher pressure loses less.");
        }
        if (steady && isNotable(flow, Terms.TREND)) {
            warnings.add(BENT);
        }
        return List.copyOf(warnings);
    }

    private static boolean isNotable(Budget flow, String source) {
        return flow.terms().stream().anyMatch(term -> term.source().equals(source) && flow.share(term) > NOTABLE_SHARE);
    }

    private Optional<String> leakObjection(double leakMolPerS, double flowMolPerS) {
        if (Math.abs(leakMolPerS) <= estimator.maxLeakShare() * flowMolPerS) {
            return Optional.empty();
        }
        String cure = leakMolPerS < 0
                ? "Gas is leaving: inspect the vacuum valve's seat."
                : analysis.wall().desorbing()
                        ? "It is slowing down, so it is gas that desorbs from the wall after the pump-down. Pump for longer, and repeat."
                        : "Inspect the fittings and the inlet valve's seat.";
        return Optional.of(Words.format(
                "The leak, %s sccm, is %s %% of the flow; max_leak allows %s %%. %s",
                Words.digits(leakMolPerS / Constants.MOL_PER_S_PER_SCCM, 3),
                Words.digits(100 * Math.abs(leakMolPerS) / flowMolPerS, 3),
                Words.digits(100 * estimator.maxLeakShare(), 3),
                cure));
    }

    private double slope(double[] values) {
        return LineFit.ordinary(timesS, values).slope().value();
    }

    private double[] each(IntToDoubleFunction atPoint) {
        return IntStream.range(0, timesS.length).mapToDouble(atPoint).toArray();
    }
}
