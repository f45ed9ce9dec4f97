package org.flowverifier.metrology.acoustic;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.acoustic.internal.AcousticTerms;
import org.flowverifier.metrology.acoustic.internal.ModeRun;
import org.flowverifier.metrology.acoustic.internal.OutflowReport;
import org.flowverifier.metrology.series.Columns;
import org.flowverifier.metrology.series.Steadiness;
import org.flowverifier.metrology.uncertainty.Budget;
import org.flowverifier.metrology.uncertainty.Estimate;

/** Finds the flow as the slope of the amount of gas while it flows. The shut tank before and after serves only as a check. */
record FlowingEstimator(OutflowEstimator rig) {
    private static final int FLOWING = 0;
    private static final int BEFORE = 1;
    private static final int AFTER = 2;

    /** In a log without valve states, a tank that appears to gain or lose this fraction of the flow is taken to be open. */
    private static final double NOT_SHUT_SHARE = 0.3;

    /** An apparent recovery of mass gives a warning above the first fraction of the flow, and invalidates the run above the second. */
    private static final double NOTABLE_RECOVERY = 5e-4;

    private static final double LARGEST_RECOVERY = 5e-3;

    /** A recovery is put down to gradients if less than this share of it is an error of the flow. */
    private static final double PHASE_LIKE_SHARE = 0.7;

    /** A larger scatter of the modes makes gradients the budget's largest term, and gives a warning. */
    private static final double NOTABLE_SCATTER = 2e-4;

    /** There is a warning if the modes share less than this of the flow's readings. */
    private static final double NOTABLE_COVERAGE = 0.95;

    /** The readings of the flow, as the mean of the modes that were held. */
    record Fit(
            AlignedModes modes,
            ModeScales scales,
            ModeConsensus consensus,
            GasInventory flowing,
            List<Outflow.Part> parts,
            Estimate slope) {}

    /**
     * The error of the flow that a change of mass after it points to, as a share of the flow.
     *
     * @param share 0 unless it is significant
     */
    private record Recovery(double share, double uncertainty, boolean isPhaseLike) {}

    /** Absent if the flow has too few readings. */
    Optional<Fit> fit(List<ModeRun> runs, boolean regulated) {
        AlignedModes modes =
                AlignedModes.of(rig.resonator(), runs, List.of(BlowDown::flowing, BlowDown::before, BlowDown::after));
        return modes.inventories(FLOWING, GasInventory.MAX_POINTS).map(byMode -> {
            ModeScales scales = modes.inventories(BEFORE, Rest.MOST_POINTS)
                    .map(before -> ModeScales.atRest(
                            modes.resonators, before, rig.budget().perturbations()))
                    .orElseGet(() -> ModeScales.unchecked(modes.resonators, byMode));
            var consensus = new ModeConsensus(byMode, scales);
            GasInventory flowing = consensus.mean(byMode);
            List<Outflow.Part> parts = FlowParts.of(flowing);
            return new Fit(
                    modes,
                    scales,
                    consensus,
                    flowing,
                    parts,
                    regulated ? flowing.outflowMolPerS() : FlowParts.mean(parts));
        });
    }

    OutflowReport estimate(List<ModeRun> runs, boolean regulated) {
        Optional<Fit> enough = fit(runs, regulated);
        if (enough.isEmpty()) {
            return OutflowReport.none("Too little data: a fit needs " + GasInventory.FEWEST_POINTS
                    + " readings after the flow has settled. Start from a higher pressure, or with a smaller flow.");
        }
        Fit fit = enough.get();
        if (fit.slope.value() - rig.leakMolPerS().value() <= 5 * fit.slope.standardUncertainty()) {
            return OutflowReport.of(OutflowEstimator.noFall());
        }
        boolean valvesKnown = runs.get(0).run().valvesKnown();
        Optional<GasInventory> before = shut(fit, BEFORE, valvesKnown).map(fit.consensus::mean);
        Optional<String> wrongGas = ShutTank.wrongGas(
                rig.resonator(),
                before.orElse(fit.flowing),
                before.isPresent() ? ShutTank.LARGEST_LASTING_DIFFERENCE_K : ShutTank.LARGEST_FLOWING_DIFFERENCE_K);
        if (wrongGas.isPresent()) {
            return OutflowReport.none(wrongGas.get());
        } else if (StatUtils.variance(fit.flowing.points.frequenciesHz()) < 1e-18) {
            return OutflowReport.none(
                    "The frequency never changes during the flow, so it was not being tracked. Check the counter or the tracker.");
        }
        List<String> warnings = new ArrayList<>(rig.resonator().gas().warnings(fit.flowing.last()));
        before.flatMap(contents -> ShutTank.unconfirmedGas(rig.resonator(), contents))
                .ifPresent(warnings::add);
        if (before.isEmpty() && fit.modes.rows(BEFORE) >= GasInventory.FEWEST_POINTS) {
            warnings.add("The tank was not shut before this flow, so a leak cannot be ruled out.");
        }
        warnings.addAll(fit.modes.warnings(runs));
        warnings.addAll(fit.scales.warnings());
        double sharedRows = (double) fit.modes.rows(FLOWING)
                / runs.stream()
                        .mapToInt(one -> one.run().flowing().size())
                        .max()
                        .orElseThrow();
        if (sharedRows < NOTABLE_COVERAGE) {
            warnings.add(Words.format(
                    "For %.0f %% of the flow only some of the modes were held, and that part was left out.",
                    100 * (1 - sharedRows)));
        }
        double strayMolPerS = before.map(contents ->
                        ShutTank.unexplainedMolPerS(contents, rig.leakMolPerS().value()))
                .orElse(0.0);
        Optional<Recovery> recovery = shut(fit, AFTER, valvesKnown)
                .map(after -> recovery(fit, after, rig.leakMolPerS().value() + strayMolPerS));
        return new OutflowReport(
                judged(fit, strayMolPerS, recovery, regulated, warnings),
                IntStream.range(0, fit.modes.resonators.size())
                        .mapToObj(i -> new OutflowReport.ModeFlow(
                                fit.modes.resonators.get(i).mode().index(),
                                fit.consensus.flowsMolPerS[i]
                                        - rig.leakMolPerS().value()))
                        .toList(),
                Optional.empty());
    }

    /** The reason why a regulated flow is not steady to within this share of itself, if it is not. */
    static Optional<String> unsteadiness(GasInventory flowing, double tolerance) {
        return Steadiness.objection(flowing.timesS, flowing.lostMol, tolerance, 0, 0)
                .map(objection -> objection + " Check the regulator; without one, add --unregulated.");
    }

    private Outflow judged(
            Fit fit, double strayMolPerS, Optional<Recovery> recovery, boolean regulated, List<String> warnings) {
        List<String> problems = new ArrayList<>();
        ShutTank.excessiveLeak(
                        Math.abs(strayMolPerS + rig.leakMolPerS().value()) / fit.slope.value(), rig.maxLeakShare())
                .ifPresent(problems::add);
        double recoveryShare = Math.abs(
                recovery.filter(Recovery::isPhaseLike).map(Recovery::share).orElse(0.0));
        if (recoveryShare > NOTABLE_RECOVERY) {
            (recoveryShare > LARGEST_RECOVERY ? problems : warnings)
                    .add(Words.format(
                            "The mass went on recovering after the flow had stopped, which points to an error of %.2f %% in the flow. "
                                    + "Check the feedback's phase (transducer_delay), and the outlet valve's seat. "
                                    + "If temperature gradients are the cause, --settled avoids them.",
                            100 * recoveryShare));
        } else if (fit.consensus.scatter() > NOTABLE_SCATTER && fit.consensus.scatterExceedsNoise()) {
            warnings.add(Words.format(
                    "The modes' flows scatter by %.2f %%, which points to temperature gradients in the tank. The budget allows for them, and --settled avoids them.",
                    100 * fit.consensus.scatter()));
        }
        double gradients = fit.consensus.gradientUncertainty(rig.budget().gradients(), recovery.isPresent());
        Map<String, Estimate> measured = Map.of(
                AcousticTerms.LEAK,
                Estimate.of(
                        -rig.leakMolPerS().value(), Math.hypot(rig.leakMolPerS().standardUncertainty(), strayMolPerS)),
                AcousticTerms.RECOVERY,
                Estimate.of(0, recovery.map(Recovery::uncertainty).orElse(0.0) * fit.slope.value()));
        Budget flow = budget(fit, gradients, measured);
        if (regulated) {
            // Modes that agree must not make the limit on a regulator stricter than it is with one mode.
            unsteadiness(
                            fit.flowing,
                            budget(
                                            fit,
                                            fit.consensus.gradientUncertainty(
                                                    rig.budget().gradients(), false),
                                            measured)
                                    .without(AcousticTerms.FIT, AcousticTerms.LEAK, AcousticTerms.RECOVERY)
                                    .relativeExpandedUncertainty())
                    .ifPresent(problems::add);
        }
        if (problems.isEmpty() && !flow.isUseful()) {
            problems.add(flow.tooWide());
        }
        GasInventory flowing = fit.flowing;
        var figures = new Outflow.Figures(
                flow,
                flowing.timesS[0],
                flowing.timesS[flowing.timesS.length - 1],
                flowing.first(),
                flowing.last(),
                fit.parts,
                recovery.map(Recovery::share),
                Columns.of(flowing.timesS, flowing.lostMol));
        return new Outflow(Optional.of(figures), List.copyOf(problems), List.copyOf(warnings));
    }

    private Budget budget(Fit fit, double gradients, Map<String, Estimate> measured) {
        return rig.budget()
                .withGradients(gradients)
                .of(
                        fit.scales.reference(),
                        fit.flowing.middle(),
                        fit.flowing.first().pressurePa() - fit.flowing.last().pressurePa(),
                        fit.slope,
                        measured);
    }

    private static Optional<List<GasInventory>> shut(Fit fit, int part, boolean valvesKnown) {
        return fit.modes
                .inventories(part, GasInventory.MAX_POINTS / fit.modes.resonators.size())
                .filter(byMode -> valvesKnown
                        || Math.abs(byMode.get(0).outflowMolPerS().value()) < NOT_SHUT_SHARE * fit.slope.value());
    }

    /**
     * A wrong feedback phase pulls the frequency by an amount that varies with the frequency, which looks like a change
     * of mass. The closed tank warms up after the flow, and so reveals this false mass per hertz. Multiplying by the
     * frequency's rate of change during the flow gives the flow's error. Gradients that collapse look similar.
     */
    private Recovery recovery(Fit fit, List<GasInventory> byMode, double leakMolPerS) {
        GasInventory after = fit.consensus.mean(byMode);
        // The ratio is limited, because a tank that is hardly warming cannot reveal the error.
        double hertzRatio =
                Math.max(-20, Math.min(20, fit.flowing.frequencyRateHzPerS() / after.frequencyRateHzPerS()));
        double errorPerRecovery = fit.consensus.errorPerRecovery(byMode, hertzRatio);
        double toShare = errorPerRecovery * hertzRatio / fit.slope.value();
        double share = ShutTank.unexplainedMolPerS(after, leakMolPerS) * toShare;
        Estimate rate = after.outflowMolPerS();
        // With several modes the gradient term relies on the recovery, so one that noise could hide counts too.
        double hidden = fit.consensus.hasSeveralModes()
                ? Math.min(
                        rig.budget().gradients(),
                        Math.hypot(rate.value() - leakMolPerS, rate.standardUncertainty()) * Math.abs(toShare))
                : 0;
        return new Recovery(share, Math.max(Math.abs(share), hidden), errorPerRecovery >= PHASE_LIKE_SHARE);
    }
}
