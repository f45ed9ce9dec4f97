package org.flowverifier.metrology.acoustic;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.flowverifier.metrology.acoustic.internal.ModeRun;
import org.flowverifier.metrology.acoustic.internal.SettledPlan;
import org.flowverifier.metrology.acoustic.internal.SettledRun;
import org.flowverifier.metrology.gas.GasState;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.uncertainty.LineFit;

/** The gas in the shut tank at the end of one rest: its amount by each mode, and how fast those amounts still drift. */
final class Rest {
    /** A rest is judged by its last third, but by no less than {@link SettledPlan#SHORTEST_S}. */
    private static final double WINDOW_SHARE = 1.0 / 3;

    static final int MOST_POINTS = 64;

    /** A short rest cannot show how slowly its drift decays, so at least this time constant is assumed. */
    private static final double SHORTEST_DECAY_S = 60;

    /** A drift's decay is measured only if the drift exceeds this many standard uncertainties. */
    private static final double CLEAR_SIGMAS = 5;

    /** The standard uncertainty of the time between a frequency and the pressure that it is paired with. */
    private static final double PAIRING_S = 0.02;

    final double durationS;

    /** By each mode, in the last window. */
    final List<GasInventory> contents;

    private final List<Estimate> outflowsMolPerS;
    private final Optional<List<GasInventory>> earlier;

    Rest(double durationS, List<GasInventory> contents, Optional<List<GasInventory>> earlier) {
        this.durationS = durationS;
        this.contents = contents;
        this.earlier = earlier;
        outflowsMolPerS = contents.stream().map(GasInventory::outflowMolPerS).toList();
    }

    /** The span of time that a rest's readings cover, whichever modes were held. */
    record Span(double fromS, double toS) {
        static Span of(SettledRun run, Function<BlowDown, TankLog> part) {
            DoubleSummaryStatistics timesS = run.modes().stream()
                    .flatMapToDouble(one -> Arrays.stream(part.apply(one.run()).timesS()))
                    .summaryStatistics();
            return timesS.getCount() == 0 ? new Span(0, 0) : new Span(timesS.getMin(), timesS.getMax());
        }

        double durationS() {
            return toS - fromS;
        }

        /** The last window if {@code back} is 0, and the one before it if that is 1. */
        TankLog window(TankLog log, int back, double gaugeResponseS) {
            double windowS = Math.max(SettledPlan.SHORTEST_S, WINDOW_SHARE * durationS());
            TankLog rows = log.between(toS - (back + 1) * windowS, toS - back * windowS);
            return gaugeResponseS == 0 || rows.size() < GasInventory.FEWEST_POINTS
                    ? rows
                    : rows.withoutGaugeLag(gaugeResponseS);
        }
    }

    /** The rest by itself, without regard to the modes that the other rest has. */
    static Optional<Rest> of(Resonator main, SettledRun run, Function<BlowDown, TankLog> part) {
        Span span = Span.of(run, part);
        AlignedModes modes = AlignedModes.of(
                main, run.modes(), List.of(one -> span.window(part.apply(one), 0, run.gaugeResponseS())));
        return of(run, part, span, modes, 0);
    }

    /** {@code position} is the place of this rest's last window among the aligned parts. */
    static Optional<Rest> of(
            SettledRun run, Function<BlowDown, TankLog> part, Span span, AlignedModes modes, int position) {
        return modes.inventories(position, MOST_POINTS).map(contents -> {
            List<ModeRun> used = run.modes().stream()
                    .filter(one -> modes.resonators.stream()
                            .anyMatch(kept -> kept.mode().equals(one.mode())))
                    .toList();
            AlignedModes before = AlignedModes.of(
                    modes.resonators.get(0),
                    used,
                    List.of(one -> span.window(part.apply(one), 1, run.gaugeResponseS())));
            return new Rest(
                    span.durationS(),
                    contents,
                    before.inventories(0, MOST_POINTS).filter(some -> some.size() == contents.size()));
        });
    }

    /** The middle of the last window, to which the amounts belong. */
    double timeS() {
        return StatUtils.mean(contents.get(0).timesS);
    }

    GasState state() {
        return contents.get(0).middle();
    }

    /** The modes' mean rate of loss. */
    double outflowMolPerS() {
        return outflowsMolPerS.stream().mapToDouble(Estimate::value).average().orElseThrow();
    }

    /**
     * How far the amounts may still be from their final values: their drift, times the time constant with which it dies
     * away. That is taken to be as long as the rest has lasted, unless the drift is seen to decay more slowly.
     */
    double unsettledMol(double leakMolPerS, double slowestS) {
        return driftMolPerS(outflowsMolPerS, leakMolPerS)
                * Math.max(
                        Math.max(SHORTEST_DECAY_S, durationS),
                        Math.min(slowestS, decayS(leakMolPerS).orElse(0.0)));
    }

    /** The drift's time constant, which is infinite if it does not decay. It is absent if noise hides the drift. */
    Optional<Double> decayS(double leakMolPerS) {
        double nowMolPerS = driftMolPerS(outflowsMolPerS, leakMolPerS);
        return earlier.filter(unused -> nowMolPerS > CLEAR_SIGMAS * driftNoiseMolPerS())
                .map(then -> {
                    double thenMolPerS = driftMolPerS(
                            then.stream().map(GasInventory::outflowMolPerS).toList(), leakMolPerS);
                    return thenMolPerS <= nowMolPerS
                            ? Double.POSITIVE_INFINITY
                            : (timeS() - StatUtils.mean(then.get(0).timesS)) / Math.log(thenMolPerS / nowMolPerS);
                });
    }

    /** While the gas warms, a frequency that is paired with a slightly earlier or later pressure gives a wrong amount. */
    double pairingMol() {
        GasInventory gas = contents.get(0);
        return gas.meanMol()
                * PAIRING_S
                * Math.abs(2 * gas.frequencyRateHzPerS() / StatUtils.mean(gas.points.frequenciesHz()));
    }

    /** The gauge's noise is common to the modes, so it is judged from the smallest of their plain standard errors. */
    private double driftNoiseMolPerS() {
        return contents.stream()
                .mapToDouble(
                        gas -> LineFit.ordinary(gas.timesS, gas.lostMol).slope().standardUncertainty())
                .min()
                .orElseThrow();
    }

    private static double driftMolPerS(List<Estimate> outflows, double leakMolPerS) {
        return MathArrays.safeNorm(outflows.stream()
                        .mapToDouble(outflow -> outflow.value() - leakMolPerS)
                        .toArray())
                / Math.sqrt(outflows.size());
    }
}
