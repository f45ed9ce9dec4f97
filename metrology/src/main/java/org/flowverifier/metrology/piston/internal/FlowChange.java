package org.flowverifier.metrology.piston.internal;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.gas.Gas;
import org.flowverifier.metrology.piston.Piston;
import org.flowverifier.metrology.piston.PistonLog;
import org.flowverifier.metrology.piston.Stroke;
import org.flowverifier.metrology.uncertainty.Estimate;

/**
 * A lasting change of the bellows' loss, as when a hole opens or a gauge begins to drift. Only the loss before the change can be
 * trusted to be the flow through the leak.
 *
 * @param beforeMolPerS the loss before the change
 */
public record FlowChange(double timeS, Estimate beforeMolPerS, double afterMolPerS) {
    /** More than for a single test, because the largest of many candidates is judged. */
    private static final double NOISE_SIGMAS = 5;

    private static final double BOUND_SIGMAS = 2;
    /** Of the amount of gas. The residuals of the paper's sound stroke are about half of this (its Fig. 6). */
    private static final double USUAL_RESIDUAL = 2e-6;

    private static final double SHORTEST_LINE_S = 3;
    /** More backlash than a sound screw has. */
    private static final double BACKLASH_TURNS = 0.25;
    /** An encoder at rest may flicker by this much. */
    private static final double FLICKER_COUNTS = 2;
    /** The encoder is read after the differential gauge's conversion, whose middle is this much earlier. */
    private static final double READ_SKEW_S = 0.03;

    /**
     * Looks for a change in a stroke, and in the settling before it from the moment that the piston has taken up its backlash.
     *
     * @param lagS the differential gauge's response time
     * @param smallestMolPerS a smaller change is ignored
     */
    public static Optional<FlowChange> within(
            Gas gas,
            Piston piston,
            PistonLog settling,
            PistonLog stroke,
            double zeroPa,
            double lagS,
            double smallestMolPerS) {
        PistonLog log = afterBacklash(piston, settling).followedBy(stroke);
        Stroke whole = Stroke.of(gas, piston, log, zeroPa);
        double[] timesS = whole.lostMol().column(0);
        // The gauge lags the encoder, which shifts the amount of gas in proportion to the piston's speed.
        double lagMol = (lagS + READ_SKEW_S)
                * firstExcessM3PerS(piston, log)
                * whole.state().densityMolPerM3();
        return BrokenLine.fit(timesS, whole.lostMol().column(1), SHORTEST_LINE_S)
                .flatMap(fit -> {
                    Estimate change = fit.slopeChange();
                    double shorterS = Math.min(fit.breakX() - timesS[0], timesS[timesS.length - 1] - fit.breakX());
                    double allowedMol =
                            Math.max(USUAL_RESIDUAL * whole.amountMol() + lagMol, NOISE_SIGMAS * fit.wander());
                    double allowedMolPerS = Math.max(
                            Math.max(smallestMolPerS, allowedMol / shorterS),
                            NOISE_SIGMAS * change.standardUncertainty());
                    return Math.abs(change.value()) <= allowedMolPerS
                            ? Optional.empty()
                            : Optional.of(new FlowChange(
                                    fit.breakX(),
                                    Estimate.of(fit.firstSlope(), change.standardUncertainty()),
                                    fit.firstSlope() + change.value()));
                });
    }

    /**
     * Looks for a change from one stroke to the next. Each stroke has a slightly lower pressure, so the flows are compared as
     * conductances.
     *
     * @param flowsMolPerS each stroke's flow, with its own random uncertainty
     * @param smallestMolPerS a smaller change is ignored
     */
    public static Optional<FlowChange> between(
            List<Stroke> strokes, List<Estimate> flowsMolPerS, double smallestMolPerS) {
        int count = strokes.size();
        double meanM3PerMol =
                strokes.stream().mapToDouble(Stroke::m3PerMol).average().orElseThrow();
        double[] flows = new double[count];
        Arrays.setAll(flows, i -> flowsMolPerS.get(i).value() * strokes.get(i).m3PerMol() / meanM3PerMol);
        IntToDoubleFunction squares = split -> split * StatUtils.populationVariance(flows, 0, split)
                + (count - split) * StatUtils.populationVariance(flows, split, count - split);
        double ownMolPerS = flowsMolPerS.stream()
                .mapToDouble(Estimate::standardUncertainty)
                .max()
                .orElseThrow();
        // A conductance may be proportional to the pressure.
        double pressureShare =
                Math.abs(strokes.get(0).m3PerMol() / strokes.get(count - 1).m3PerMol() - 1);
        return IntStream.range(1, count)
                .boxed()
                .min(Comparator.comparingDouble(squares::applyAsDouble))
                .flatMap(split -> {
                    double before = StatUtils.mean(flows, 0, split);
                    double after = StatUtils.mean(flows, split, count - split);
                    double scatter =
                            Math.max(ownMolPerS, Math.sqrt(squares.applyAsDouble(split) / Math.max(1, count - 2)));
                    double noise = scatter * Math.sqrt(1.0 / split + 1.0 / (count - split));
                    return Math.abs(after - before)
                                    <= Math.max(smallestMolPerS, NOISE_SIGMAS * noise)
                                            + pressureShare * Math.abs(before)
                            ? Optional.empty()
                            : Optional.of(new FlowChange(
                                    strokes.get(split).fromS(),
                                    Estimate.of(before, scatter / Math.sqrt(split)),
                                    after));
                });
    }

    /** Whether a later stroke's loss shows that the change has lasted. */
    public boolean lastsInto(Stroke later) {
        double lossMolPerS = later.lossMolPerS().value();
        return Math.abs(lossMolPerS - afterMolPerS) < Math.abs(lossMolPerS - beforeMolPerS.value());
    }

    /** For a measured flow that includes some of the time after the change. */
    public Discrepancy discrepancy(double measuredMolPerS) {
        return new Discrepancy(
                PistonTerms.FLOW_CHANGE,
                Math.abs(measuredMolPerS - beforeMolPerS.value()) + BOUND_SIGMAS * beforeMolPerS.standardUncertainty(),
                Words.format(
                        "The flow changed by %+.2f %% near %.0f s. A hole may have opened in the bellows, or a gauge may have begun to drift. "
                                + "Inspect the bellows, its valves and the gauges.",
                        100 * (afterMolPerS / beforeMolPerS.value() - 1), timeS));
    }

    /** The encoder follows the piston only once the screw has turned inward, after its last move outward, by its backlash. */
    private static PistonLog afterBacklash(Piston piston, PistonLog settling) {
        double[] counts = settling.counts();
        double outermost = Double.POSITIVE_INFINITY;
        int first = counts.length;
        while (first > 0 && counts[first - 1] <= outermost + FLICKER_COUNTS) {
            outermost = Math.min(outermost, counts[--first]);
        }
        while (first < counts.length && counts[first] < outermost + BACKLASH_TURNS * piston.countsPerTurn()) {
            first++;
        }
        return first == counts.length
                ? new PistonLog()
                : settling.between(settling.timesS()[first], Double.POSITIVE_INFINITY);
    }

    /** How far the piston's speed at the start is from its mean. */
    private static double firstExcessM3PerS(Piston piston, PistonLog log) {
        double[] timesS = log.timesS();
        double[] counts = log.counts();
        IntToDoubleFunction speedUntil =
                i -> (piston.volumeM3(counts[0]) - piston.volumeM3(counts[i])) / (timesS[i] - timesS[0]);
        return Math.abs(
                speedUntil.applyAsDouble(Stroke.FEWEST_POINTS - 1) - speedUntil.applyAsDouble(timesS.length - 1));
    }
}
