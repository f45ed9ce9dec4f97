package org.flowverifier.metrology.acoustic;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.acoustic.internal.ModeRun;
import org.flowverifier.metrology.acoustic.internal.OutflowReport;
import org.flowverifier.metrology.acoustic.internal.SettledRun;
import org.flowverifier.metrology.series.Columns;
import org.flowverifier.metrology.uncertainty.Budget;

/**
 * Finds the flow as the difference between the amounts of gas at rest before and after it, divided by the time for which it
 * flowed. Temperature gradients during the flow therefore do not matter.
 */
record SettledEstimator(OutflowEstimator rig) {
    /** Gradients distort the readings during the flow, so those are held only to this share of the flow, or more. */
    private static final double LEAST_TOLERANCE = 0.01;

    /** They may also be off by this many times their own standard uncertainty. */
    private static final double TOLERANCE_SIGMAS = 4;

    /** The gas that left must exceed this many standard uncertainties. */
    private static final double FALL_SIGMAS = 5;

    /** A disturbance of the last rest gives a warning above the first share of the flow, and invalidates the run above the second. */
    private static final double NOTABLE_DISTURBANCE = 2e-4;

    private static final double LARGEST_DISTURBANCE = 5e-3;

    private record Disturbance(double mol, String sign, String cure) {}

    OutflowReport estimate(SettledRun run, boolean regulated) {
        Optional<AmountBalance> found = AmountBalance.of(rig, run);
        if (found.isEmpty()) {
            return OutflowReport.none(
                    "A settled measurement needs the frequency of the shut tank both before and after the flow, for "
                            + GasInventory.FEWEST_POINTS
                            + " readings or more. Record for longer, or leave out --settled.");
        }
        AmountBalance balance = found.get();
        GasInventory first = balance.before.contents.get(0);
        Resonator reference = balance.scales.reference();
        Optional<String> wrongGas = ShutTank.wrongGas(reference, first, ShutTank.LARGEST_LASTING_DIFFERENCE_K);
        if (wrongGas.isPresent()) {
            return OutflowReport.none(wrongGas.get());
        } else if (balance.meanPassedMol()
                <= FALL_SIGMAS * balance.amountMol(balance.after).standardUncertainty()) {
            return OutflowReport.of(OutflowEstimator.noFall());
        }
        return FlowTiming.of(run)
                .map(timing -> report(run, balance, timing, regulated))
                .orElseGet(
                        () -> OutflowReport.none(
                                "The pressure does not show clearly when the flow began and ended. Check that the outlet valve and the regulator act within seconds, and that the pressure is recorded several times a second."));
    }

    private OutflowReport report(SettledRun run, AmountBalance balance, FlowTiming timing, boolean regulated) {
        Budget flow = balance.flow(timing);
        List<String> problems = new ArrayList<>();
        double fastestLossMolPerS =
                Math.max(Math.abs(balance.before.outflowMolPerS()), Math.abs(balance.after.outflowMolPerS()));
        ShutTank.excessiveLeak(fastestLossMolPerS / flow.value(), rig.maxLeakShare())
                .ifPresent(problems::add);

        List<String> warnings = warnings(run, balance);
        for (Disturbance found : List.of(
                new Disturbance(
                        balance.frozenMol,
                        "the pressure stopped rising while the gas went on warming",
                        "Check that the gauge is not frozen."),
                new Disturbance(balance.stepMol, "the pressure made a sudden step", "Check that no valve moved."))) {
            double share = found.mol / balance.meanPassedMol();
            if (share > NOTABLE_DISTURBANCE) {
                (share > LARGEST_DISTURBANCE ? problems : warnings)
                        .add(Words.format(
                                "After the flow %s, which can have changed the result by %.2f %%. %s",
                                found.sign, 100 * share, found.cure));
            }
        }

        var whileFlowing = new FlowingEstimator(rig);
        Optional<FlowingEstimator.Fit> fit = whileFlowing.fit(
                run.modes().stream()
                        .map(one -> new ModeRun(
                                one.mode(),
                                new BlowDown(new TankLog(), one.run().flowing(), new TankLog(), true)
                                        .withoutGaugeLag(run.gaugeResponseS())))
                        .toList(),
                regulated);
        if (regulated) {
            fit.flatMap(during -> inconsistency(during, flow)).ifPresent(problems::add);
        }
        if (problems.isEmpty() && !flow.isUseful()) {
            problems.add(flow.tooWide());
        }
        if (fit.isEmpty() && regulated) {
            warnings.add("No mode was held during the flow, so its steadiness was not checked.");
        }
        double beforeMol = balance.amountMol(balance.before).value();
        double afterMol = balance.amountMol(balance.after).value();
        var figures = new Outflow.Figures(
                flow,
                timing.startS(),
                timing.stopS(),
                balance.before.state(),
                balance.after.state(),
                fit.map(FlowingEstimator.Fit::parts).orElse(List.of()),
                Optional.empty(),
                fit.map(during -> Columns.of(during.flowing().timesS, during.flowing().lostMol))
                        .orElse(new Columns(2)));
        return new OutflowReport(
                new Outflow(Optional.of(figures), List.copyOf(problems), List.copyOf(warnings)),
                IntStream.range(0, balance.passedMol.length)
                        .mapToObj(i -> new OutflowReport.ModeFlow(
                                balance.modes.resonators.get(i).mode().index(),
                                balance.passedMol[i] / timing.durationS()))
                        .toList(),
                Optional.of(new OutflowReport.Rests(
                        balance.before.durationS, balance.after.durationS, beforeMol, afterMol)));
    }

    /** A regulated flow must have been steady, and must match the slope of the amounts during it. */
    private Optional<String> inconsistency(FlowingEstimator.Fit during, Budget flow) {
        double tolerance = Math.max(
                LEAST_TOLERANCE,
                TOLERANCE_SIGMAS
                        * during.consensus().gradientUncertainty(rig.budget().gradients(), false));
        double difference = (during.slope().value() - rig.leakMolPerS().value()) / flow.value() - 1;
        double noise = Math.hypot(during.slope().standardUncertainty(), flow.standardUncertainty()) / flow.value();
        return FlowingEstimator.unsteadiness(during.flowing(), tolerance)
                .or(() -> Math.abs(difference) <= tolerance + TOLERANCE_SIGMAS * noise
                        ? Optional.empty()
                        : Optional.of(Words.format(
                                "The readings during the flow give %+.1f %% more than the amounts at rest. Check the gauge, and that no other gas entered or left the tank.",
                                100 * difference)));
    }

    private List<String> warnings(SettledRun run, AmountBalance balance) {
        List<String> warnings = new ArrayList<>(rig.resonator().gas().warnings(balance.after.state()));
        ShutTank.unconfirmedGas(rig.resonator(), balance.before.contents.get(0))
                .filter(unused -> ShutTank.unconfirmedGas(rig.resonator(), balance.after.contents.get(0))
                        .isPresent())
                .ifPresent(warnings::add);
        warnings.addAll(balance.modes.warnings(run.modes()));
        warnings.addAll(balance.scales.warnings());
        if (balance.passedMol.length == 1) {
            warnings.add(
                    "One mode cannot show that the gas's temperature is uniform, so the budget keeps gradient_uncertainty. Two or three modes are needed to remove it.");
        }
        return warnings;
    }
}
