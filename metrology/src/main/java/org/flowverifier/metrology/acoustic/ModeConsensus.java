package org.flowverifier.metrology.acoustic;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.apache.commons.math3.util.MathArrays;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.uncertainty.LineFit;

/** Combines the flows that the modes give while the gas flows, and sizes the error of temperature gradients from their scatter. */
final class ModeConsensus {
    /**
     * A narrow plume shifts the modes nearly alike. The paper's plume model gives a shared error of up to this many times
     * their standard deviation, for a plume whose radius is a third of the tank's.
     */
    private static final double SHARED_OVER_SCATTER = 3;

    /** The modes' rates count as different if they scatter by this many standard uncertainties. */
    private static final double DISTINCT_SIGMAS = 3;

    /** The flow out of the tank by each mode, leak included. */
    final double[] flowsMolPerS;

    private final ModeScales scales;
    private final double[] weights;
    private final double departureNoiseMolPerS;
    private final double whiteNoiseMolPerS;

    ModeConsensus(List<GasInventory> flowing, ModeScales scales) {
        this.scales = scales;
        List<Estimate> flows = outflows(flowing);
        flowsMolPerS = flows.stream().mapToDouble(Estimate::value).toArray();
        List<GasInventory> departures = departures(flowing);
        departureNoiseMolPerS = rootMeanSquareUncertainty(
                departures.stream().map(GasInventory::outflowMolPerS).toList());
        // Gradients that grow bend the departures, so their white noise is the measure of what chance can do.
        whiteNoiseMolPerS = rootMeanSquareUncertainty(departures.stream()
                .map(one -> LineFit.ordinary(one.timesS, one.lostMol).slope())
                .toList());
        double noiseMolPerS = rootMeanSquareUncertainty(flows);
        // A random-effects mean: the quietest mode counts most while the modes agree, and all count alike once they do
        // not.
        double excess = Math.max(0, StatUtils.variance(flowsMolPerS) - noiseMolPerS * noiseMolPerS);
        weights = MathArrays.normalizeArray(
                flows.stream()
                        .mapToDouble(flow -> 1 / (Math.pow(flow.standardUncertainty(), 2) + excess + 1e-60))
                        .toArray(),
                1);
    }

    boolean hasSeveralModes() {
        return weights.length > 1;
    }

    /** The weighted mean of what the modes see in any part of the run. */
    GasInventory mean(List<GasInventory> byMode) {
        return GasInventory.sum(byMode, scales.weighted(weights));
    }

    /** The modes' standard deviation, as a share of the flow. */
    double scatter() {
        return Math.sqrt(StatUtils.variance(flowsMolPerS)) / Math.abs(StatUtils.mean(flowsMolPerS));
    }

    boolean scatterExceedsNoise() {
        return Math.sqrt(StatUtils.variance(flowsMolPerS)) > DISTINCT_SIGMAS * whiteNoiseMolPerS;
    }

    /**
     * The relative standard uncertainty from gradients. One part is the scatter of the modes' mean. The other is the error
     * that they share, which is at most the configured term. It is taken to be less only if the recovery was recorded,
     * because that would reveal it.
     */
    double gradientUncertainty(double configured, boolean recoveryRecorded) {
        if (!hasSeveralModes()) {
            return configured;
        }
        return Math.hypot(
                scatter() * MathArrays.safeNorm(weights),
                recoveryRecorded ? Math.min(configured, SHARED_OVER_SCATTER * scatter()) : configured);
    }

    /**
     * How much of a recovery is an error of the flow, at most. The recovery is scaled on the assumption of a wrong feedback
     * phase, for which the answer is 1. Gradients collapse faster than the gas warms, so for them it is less. The modes tell
     * which: the differences between their flows are that share of the differences between their recoveries.
     *
     * @param toFlowError what a rate of recovery is multiplied by to give an error of the flow
     */
    double errorPerRecovery(List<GasInventory> after, double toFlowError) {
        List<Estimate> recoveries = departures(after).stream()
                .map(one -> one.outflowMolPerS().times(toFlowError))
                .toList();
        double[] errors = recoveries.stream().mapToDouble(Estimate::value).toArray();
        if (!hasSeveralModes()
                || Math.sqrt(StatUtils.variance(errors)) <= DISTINCT_SIGMAS * rootMeanSquareUncertainty(recoveries)) {
            return 1;
        }
        var line = new SimpleRegression();
        IntStream.range(0, errors.length).forEach(i -> line.addData(errors[i], flowsMolPerS[i]));
        double share = Math.abs(line.getSlope());
        return Math.max(share, Math.min(1, share + departureNoiseMolPerS / Math.sqrt(line.getXSumSquares())));
    }

    /** How each mode's amounts differ from the modes' mean. What they share, such as the gauge's noise, drops out. */
    private List<GasInventory> departures(List<GasInventory> byMode) {
        return IntStream.range(0, byMode.size())
                .mapToObj(mode -> IntStream.range(0, byMode.size())
                        .mapToDouble(other -> (other == mode ? 1 : 0) - 1.0 / byMode.size())
                        .toArray())
                .map(contrast -> GasInventory.sum(byMode, scales.weighted(contrast)))
                .toList();
    }

    private List<Estimate> outflows(List<GasInventory> byMode) {
        return IntStream.range(0, byMode.size())
                .mapToObj(i ->
                        byMode.get(i).outflowMolPerS().times(scales.factors().get(i)))
                .toList();
    }

    private static double rootMeanSquareUncertainty(List<Estimate> estimates) {
        return MathArrays.safeNorm(estimates.stream()
                        .mapToDouble(Estimate::standardUncertainty)
                        .toArray())
                / Math.sqrt(estimates.size());
    }
}
