package org.flowverifier.metrology.acoustic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.polynomials.PolynomialFunction;
import org.apache.commons.math3.stat.StatUtils;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.acoustic.internal.AcousticTerms;
import org.flowverifier.metrology.series.Columns;
import org.flowverifier.metrology.series.Steadiness;
import org.flowverifier.metrology.uncertainty.Budget;
import org.flowverifier.metrology.uncertainty.CurveFit;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.uncertainty.LineFit;
import org.flowverifier.metrology.uncertainty.Series;

/**
 * Estimates the acoustic method's flow, for both live runs and logs. It computes the amount of gas from the pressure
 * and the frequency, and fits a line to it.
 *
 * @param leakMolPerS the tank's known leak, positive outward
 */
public record OutflowEstimator(Resonator resonator, TankBudget budget, Estimate leakMolPerS, double maxLeakShare) {
    private static final int MAX_PARTS = 20;
    private static final int MIN_POINTS_IN_A_PART = 6;

    /**
     * In a log without valve states, a tank that appears to gain or lose this fraction of the flow is taken to be open.
     */
    private static final double NOT_SHUT_SHARE = 0.3;

    /**
     * An apparent recovery of mass gives a warning above the first fraction of the flow, and invalidates the run above
     * the second.
     */
    private static final double NOTABLE_RECOVERY = 5e-4;

    private static final double LARGEST_RECOVERY = 5e-3;

    public static Outflow noFall() {
        return Outflow.none(
                "No steady fall: the amount of gas does not fall by significantly more than its noise. Check the outlet valve and the line after it. If this is a log, check it for stray readings.");
    }

    /** An unregulated flow need not be steady, and is reported as its mean. */
    public Outflow estimate(BlowDown run, boolean regulated) {
        Optional<GasInventory> enough = GasInventory.ifEnough(resonator, run.flowing());
        if (enough.isEmpty()) {
            return Outflow.none("Too little data: a fit needs " + GasInventory.FEWEST_POINTS
                    + " readings after the flow has settled. Start from a higher pressure, or with a smaller flow.");
        }
        GasInventory flowing = enough.get();
        List<Outflow.Part> parts = withScatter(parts(flowing));
        Estimate slope = regulated ? flowing.outflowMolPerS() : mean(parts);
        if (slope.value() - leakMolPerS.value() <= 5 * slope.standardUncertainty()) {
            return noFall();
        }
        List<String> problems = new ArrayList<>();
        List<String> warnings = new ArrayList<>(resonator.gas().warnings(flowing.last()));
        Optional<GasInventory> before = shut(run.before(), slope, run.valvesKnown());
        Optional<String> wrongGas = ShutTank.wrongGas(
                resonator,
                before.orElse(flowing),
                before.isPresent() ? ShutTank.LARGEST_LASTING_DIFFERENCE_K : ShutTank.LARGEST_FLOWING_DIFFERENCE_K);
        if (wrongGas.isPresent()) {
            return Outflow.none(wrongGas.get());
        } else if (StatUtils.variance(flowing.points.frequenciesHz()) < 1e-18) {
            return Outflow.none(
                    "The frequency never changes during the flow, so it was not being tracked. Check the counter or the tracker.");
        }
        before.map(ShutTank::wallLessGasK)
                .map(Math::abs)
                .filter(kelvin -> kelvin > ShutTank.LARGEST_LASTING_DIFFERENCE_K)
                .ifPresent(kelvin -> warnings.add(Words.format(
                        "The gas began %.1f K from the wall's temperature, so its speed of sound cannot confirm that it is %s.",
                        kelvin, resonator.gas().formula())));
        if (before.isEmpty() && run.before().size() >= GasInventory.FEWEST_POINTS) {
            warnings.add("The tank was not shut before this flow, so a leak cannot be ruled out.");
        }
        double strayMolPerS = before.map(contents -> ShutTank.unexplainedMolPerS(contents, leakMolPerS.value()))
                .orElse(0.0);
        if (Math.abs(strayMolPerS + leakMolPerS.value()) > maxLeakShare * slope.value()) {
            problems.add(Words.format(
                    "The shut tank leaks %s %% of the flow; max_leak allows %s %%. Inspect its fittings and its valves' seats.",
                    Words.digits(100 * Math.abs(strayMolPerS + leakMolPerS.value()) / slope.value(), 3),
                    Words.digits(100 * maxLeakShare, 3)));
        }
        Optional<Double> recovery = shut(run.after(), slope, run.valvesKnown())
                .map(after -> recoveryShare(flowing, after, slope, leakMolPerS.value() + strayMolPerS));
        double recoveryShare = Math.abs(recovery.orElse(0.0));
        if (recoveryShare > NOTABLE_RECOVERY) {
            (recoveryShare > LARGEST_RECOVERY ? problems : warnings)
                    .add(Words.format(
                            "The mass went on recovering after the flow had stopped, which points to an error of %.2f %% in the flow. "
                                    + "Check the feedback's phase (transducer_delay), and the outlet valve's seat.",
                            100 * recoveryShare));
        }
        Budget flow = budget.of(
                resonator,
                flowing.middle(),
                flowing.first().pressurePa() - flowing.last().pressurePa(),
                slope,
                Map.of(
                        AcousticTerms.LEAK,
                                Estimate.of(
                                        -leakMolPerS.value(),
                                        Math.hypot(leakMolPerS.standardUncertainty(), strayMolPerS)),
                        AcousticTerms.RECOVERY, Estimate.of(0, recoveryShare * slope.value())));
        if (regulated) {
            Steadiness.objection(
                            flowing.timesS,
                            flowing.lostMol,
                            flow.without(AcousticTerms.FIT, AcousticTerms.LEAK, AcousticTerms.RECOVERY)
                                    .relativeExpandedUncertainty(),
                            0,
                            0)
                    .ifPresent(objection ->
                            problems.add(objection + " Check the regulator; without one, add --unregulated."));
        }
        if (problems.isEmpty() && !flow.isUseful()) {
            problems.add(flow.tooWide());
        }
        var figures = new Outflow.Figures(
                flow,
                flowing.timesS[0],
                flowing.timesS[flowing.timesS.length - 1],
                flowing.first(),
                flowing.last(),
                parts,
                recovery,
                Columns.of(flowing.timesS, flowing.lostMol));
        return new Outflow(Optional.of(figures), List.copyOf(problems), List.copyOf(warnings));
    }

    private Optional<GasInventory> shut(TankLog log, Estimate flow, boolean valvesKnown) {
        return GasInventory.ifEnough(resonator, log)
                .filter(contents ->
                        valvesKnown || Math.abs(contents.outflowMolPerS().value()) < NOT_SHUT_SHARE * flow.value());
    }

    /**
     * A wrong feedback phase pulls the frequency by an amount that varies with the frequency, which looks like a change
     * of mass. The closed tank warms up after the flow, and so reveals this false mass per hertz. Multiplying by the
     * frequency's rate of change during the flow gives the flow's error.
     */
    private static double recoveryShare(GasInventory flowing, GasInventory after, Estimate flow, double leakMolPerS) {
        double hertzRatio = flowing.frequencyRateHzPerS() / after.frequencyRateHzPerS();
        // The ratio is limited, because a tank that is hardly warming cannot reveal the error.
        return ShutTank.unexplainedMolPerS(after, leakMolPerS) * Math.max(-20, Math.min(20, hertzRatio)) / flow.value();
    }

    private List<Outflow.Part> parts(GasInventory flowing) {
        int count = Math.min(MAX_PARTS, flowing.timesS.length / MIN_POINTS_IN_A_PART);
        double[] pressuresPa = flowing.points.pressuresPa();
        return IntStream.range(0, count)
                .mapToObj(i -> {
                    double[] timesS = Series.part(flowing.timesS, i, count);
                    double middleS = StatUtils.mean(timesS);
                    double[] x =
                            Arrays.stream(timesS).map(timeS -> timeS - middleS).toArray();
                    double[] lostMol = Series.part(flowing.lostMol, i, count);
                    // The curvature of a falling flow is subtracted, so that it does not count as noise.
                    double curve = CurveFit.fit(new PolynomialFunction.Parametric(), x, lostMol, 0, 0, 0)
                            .get(2)
                            .value();
                    Arrays.setAll(lostMol, j -> lostMol[j] - curve * x[j] * x[j]);
                    return new Outflow.Part(
                            middleS,
                            StatUtils.mean(Series.part(pressuresPa, i, count)),
                            LineFit.correlated(x, lostMol).slope());
                })
                .toList();
    }

    /**
     * Flow fluctuations that last longer than one part are invisible to that part's fit. They are estimated from the
     * scatter of each part about its neighbours.
     */
    private static List<Outflow.Part> withScatter(List<Outflow.Part> parts) {
        double[] flows =
                parts.stream().mapToDouble(part -> part.molPerS().value()).toArray();
        double scatter = Math.sqrt(IntStream.range(2, flows.length)
                .mapToDouble(i -> Math.pow(flows[i] - 2 * flows[i - 1] + flows[i - 2], 2) / 6)
                .average()
                .orElse(0));
        return parts.stream()
                .map(part -> new Outflow.Part(
                        part.timeS(),
                        part.pressurePa(),
                        new Estimate(
                                part.molPerS().value(),
                                Math.max(scatter, part.molPerS().standardUncertainty()),
                                part.molPerS().degreesOfFreedom())))
                .toList();
    }

    /**
     * The time-weighted mean. Each part is weighted by the time that is nearer to it than to any other, so a gap does
     * not bias the mean.
     */
    private static Estimate mean(List<Outflow.Part> parts) {
        double sum = 0;
        double variance = 0;
        double allS = 0;
        for (int i = 0; i < parts.size(); i++) {
            int before = Math.max(0, i - 1);
            int after = Math.min(parts.size() - 1, i + 1);
            double weightS = before == after
                    ? 1
                    : (parts.get(after).timeS() - parts.get(before).timeS()) / (after - before);
            sum += weightS * parts.get(i).molPerS().value();
            variance += Math.pow(weightS * parts.get(i).molPerS().standardUncertainty(), 2);
            allS += weightS;
        }
        return new Estimate(
                sum / allS,
                Math.sqrt(variance) / allS,
                parts.stream()
                        .mapToDouble(part -> part.molPerS().degreesOfFreedom())
                        .sum());
    }
}
