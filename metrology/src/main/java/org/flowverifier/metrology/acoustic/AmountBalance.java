package org.flowverifier.metrology.acoustic;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.flowverifier.metrology.acoustic.internal.AcousticTerms;
import org.flowverifier.metrology.acoustic.internal.SettledRun;
import org.flowverifier.metrology.uncertainty.Budget;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.uncertainty.LineFit;

/** The gas that left between two rests, by each mode, and the uncertainties of that amount. */
final class AmountBalance {
    final AlignedModes modes;
    final Rest before;
    final Rest after;
    final ModeScales scales;

    /** The gas that passed the outlet, by each mode. */
    final double[] passedMol;

    /** A rate of loss that both rests show beyond the known leak, or 0. */
    final double strayMolPerS;

    /** The error that a frozen gauge in the last rest can have caused. */
    final double frozenMol;

    /** The gas that left or entered suddenly during the last rest. */
    final double stepMol;

    private final OutflowEstimator rig;

    private AmountBalance(
            OutflowEstimator rig, AlignedModes modes, Rest before, Rest after, RestDisturbance disturbance) {
        frozenMol = disturbance.frozenShare() * after.contents.get(0).meanMol();
        stepMol = disturbance.stepShare() * after.contents.get(0).meanMol();
        this.rig = rig;
        this.modes = modes;
        this.before = before;
        this.after = after;
        scales = ModeScales.atRest(
                modes.resonators, before.contents, rig.budget().perturbations());
        double knownMolPerS = rig.leakMolPerS().value();
        passedMol = IntStream.range(0, modes.resonators.size())
                .mapToDouble(i -> scales.factors().get(i)
                                * (before.contents.get(i).meanMol()
                                        - after.contents.get(i).meanMol())
                        - knownMolPerS * betweenS())
                .toArray();
        double first = before.outflowMolPerS() - knownMolPerS;
        double last = after.outflowMolPerS() - knownMolPerS;
        strayMolPerS = first * last <= 0 ? 0 : Math.copySign(Math.min(Math.abs(first), Math.abs(last)), first);
    }

    /** Absent unless some mode was held in both rests. */
    static Optional<AmountBalance> of(OutflowEstimator rig, SettledRun run) {
        Rest.Span first = Rest.Span.of(run, BlowDown::before);
        Rest.Span last = Rest.Span.of(run, BlowDown::after);
        AlignedModes modes = AlignedModes.of(
                rig.resonator(),
                run.modes(),
                List.of(
                        one -> first.window(one.before(), 0, run.gaugeResponseS()),
                        one -> last.window(one.after(), 0, run.gaugeResponseS())));
        return Rest.of(run, BlowDown::before, first, modes, 0)
                .flatMap(before -> Rest.of(run, BlowDown::after, last, modes, 1)
                        .map(after ->
                                new AmountBalance(rig, modes, before, after, RestDisturbance.of(run, after.state()))));
    }

    double meanPassedMol() {
        return StatUtils.mean(passedMol);
    }

    /** The range of the modes' answers. It is used whole, because the modes also share a part of their error. */
    double disagreementMol() {
        return StatUtils.max(passedMol) - StatUtils.min(passedMol);
    }

    /** The whole leak, as far as the rests show it. */
    double leakMolPerS() {
        return rig.leakMolPerS().value() + strayMolPerS;
    }

    double unsettledMol(Rest rest) {
        return rest.unsettledMol(leakMolPerS(), rig.resonator().tank().slowestRelaxationS());
    }

    /** The modes' mean amount in one of the rests, with the uncertainty that noise gives it. */
    Estimate amountMol(Rest rest) {
        double[] weights = new double[passedMol.length];
        Arrays.fill(weights, 1.0 / weights.length);
        GasInventory mean = GasInventory.sum(rest.contents, scales.weighted(weights));
        Estimate lost = LineFit.correlated(mean.timesS, mean.lostMol).height();
        return new Estimate(mean.meanMol(), lost.standardUncertainty(), lost.degreesOfFreedom());
    }

    /**
     * The flow's budget. The volume, the gauge's span, the wavenumber and the other constants multiply both amounts
     * alike, so each enters once, as a share of their difference.
     */
    Budget flow(FlowTiming timing) {
        double durationS = timing.durationS();
        double flowMolPerS = meanPassedMol() / durationS;
        Estimate first = amountMol(before);
        Estimate last = amountMol(after);
        Map<String, Double> amountsMol = Map.of(
                AcousticTerms.MODE_DISAGREEMENT,
                disagreementMol(),
                AcousticTerms.SETTLING,
                Math.hypot(Math.hypot(unsettledMol(before), unsettledMol(after)), Math.hypot(frozenMol, stepMol)),
                AcousticTerms.TIMING,
                Math.hypot(timing.noiseS() * flowMolPerS, Math.hypot(before.pairingMol(), after.pairingMol())),
                AcousticTerms.START_AND_STOP,
                timing.transientS() * flowMolPerS,
                AcousticTerms.LEAK,
                Math.hypot(rig.leakMolPerS().standardUncertainty(), strayMolPerS) * betweenS());
        Map<String, Estimate> terms = new HashMap<>();
        amountsMol.forEach((name, mol) -> terms.put(name, Estimate.of(0, Math.abs(mol) / durationS)));
        Budget flow = rig.budget()
                .of(
                        scales.reference(),
                        before.state(),
                        Math.abs(before.state().pressurePa() - after.state().pressurePa()),
                        new Estimate(
                                flowMolPerS,
                                Math.hypot(first.standardUncertainty(), last.standardUncertainty()) / durationS,
                                Math.min(first.degreesOfFreedom(), last.degreesOfFreedom())),
                        terms);
        // One mode cannot show that the gradients have gone.
        return flow.without(
                passedMol.length > 1 ? AcousticTerms.TEMPERATURE_GRADIENTS : AcousticTerms.MODE_DISAGREEMENT);
    }

    private double betweenS() {
        return after.timeS() - before.timeS();
    }
}
