package org.flowverifier.controller.procedure;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.flowverifier.controller.loop.Interlocks;
import org.flowverifier.controller.loop.Sample;
import org.flowverifier.controller.loop.Sequence;
import org.flowverifier.controller.procedure.Steps.Step;
import org.flowverifier.drivers.Valve;
import org.flowverifier.metrology.Words;

/** A self-test's sequence. The valves have no position switches, so each is judged by how the pressure responds to it. */
public final class Probes implements Sequence {
    public static final String GAUGE = "pressure gauge";
    public static final String NEEDS_GAS = "Add --gas, with the gas that is connected, to let it flow.";

    /** Gives enough readings to measure the gauge's noise. */
    private static final double REST_S = 3;
    /** A change counts only if it is so many times the noise between two readings. */
    private static final double SIGNAL_TO_NOISE = 10;
    /** A step ends this long before the pressure would reach its limit, to allow for the valve's and the gauge's lag. */
    private static final double SHUTTING_S = 0.5;
    /** Gas is let in for no longer than this without a rise, because a dead gauge would hide the limit. */
    private static final double NO_RISE_TIMEOUT_S = 1.5;

    /** The first and the last reading of a step. */
    public record Move(Sample from, Sample to) {
        public double risePa() {
            return to.pressurePa() - from.pressurePa();
        }

        public double ratePaPerS() {
            return risePa() / (to.timeS() - from.timeS());
        }
    }

    private final Steps<Set<Valve>> steps = new Steps<>(Set.of());
    private final Function<Sample, List<Step<Set<Valve>>>> plan;
    private final Consumer<Check> report;
    private final SummaryStatistics noise = new SummaryStatistics();
    private final List<Check> unresponsive = new ArrayList<>();
    private double limitPa = Double.POSITIVE_INFINITY;
    private DoubleFunction<Set<Valve>> valveSchedule = timeS -> steps.stage();
    private Set<Valve> valves = Set.of();
    private boolean begun;
    private boolean anyResponded;

    /** The plan is made from the first reading. */
    public Probes(Consumer<Check> report, BiFunction<Probes, Sample, List<Step<Set<Valve>>>> plan) {
        this.report = report;
        this.plan = first -> plan.apply(this, first);
    }

    /** No step that admits gas goes past this. */
    public void stayBelow(double pressurePa) {
        limitPa = pressurePa;
    }

    /** Hands the valves to a step that times them itself, until {@link #followSteps} is called. */
    public void follow(DoubleFunction<Set<Valve>> valvesAtS) {
        valveSchedule = valvesAtS;
    }

    public void followSteps() {
        valveSchedule = timeS -> steps.stage();
    }

    /** A step that measures the gauge's noise. It must come before any valve is judged. */
    public Step<Set<Valve>> rest(Set<Valve> open, Consumer<Move> then) {
        return new Step<>(open, first -> {
            double[] lastPa = {first.pressurePa()};
            return (sample, elapsedS) -> {
                noise.addValue(sample.pressurePa() - lastPa[0]);
                lastPa[0] = sample.pressurePa();
                return ends(elapsedS >= REST_S, first, sample, then);
            };
        });
    }

    /** Holds these valves open until the pressure has changed by the amount given, which is negative for a fall, or the time is up. */
    public Step<Set<Valve>> move(
            Set<Valve> open, double longestS, ToDoubleFunction<Sample> enoughPa, Consumer<Move> then) {
        return new Step<>(open, first -> {
            double wantedPa = enoughPa.applyAsDouble(first);
            var rise = new RiseWatch();
            return (sample, elapsedS) -> {
                rise.add(sample);
                return ends(
                        elapsedS >= longestS
                                || (sample.pressurePa() - first.pressurePa()) / wantedPa >= 1
                                || (Interlocks.admitsGas(open)
                                        && (rise.predictedPa(SHUTTING_S) > limitPa
                                                || (elapsedS > NO_RISE_TIMEOUT_S
                                                        && sample.pressurePa() - first.pressurePa() <= noiseBandPa()))),
                        first,
                        sample,
                        then);
            };
        });
    }

    /** Passes the valve if the pressure changed by at least the signed amount given, and by more than its noise. Returns whether it passed. */
    public boolean judge(Valve valve, Move move, double leastPa, String inspect) {
        boolean moved = Math.signum(leastPa) * move.risePa() > Math.max(Math.abs(leastPa), noiseBandPa());
        String seen = "The pressure went from " + Words.digits(move.from.pressurePa(), 6) + " to "
                + Words.digits(move.to.pressurePa(), 6) + " Pa.";
        anyResponded |= moved;
        if (moved) {
            report.accept(Check.pass(Check.part(valve), seen));
        } else {
            unresponsive.add(Check.fail(
                    Check.part(valve), seen + " Inspect this valve, its driver and its air, and " + inspect + "."));
        }
        return moved;
    }

    public double noiseBandPa() {
        return SIGNAL_TO_NOISE * noise.getStandardDeviation();
    }

    /** Drops the steps that are still to come. */
    public void giveUp() {
        steps.clear();
    }

    @Override
    public boolean step(Sample sample) {
        if (!begun) {
            begun = true;
            steps.addFirst(plan.apply(sample.copy()));
        }
        boolean going = steps.advance(sample);
        tick(sample.timeS());
        if (!going) {
            conclude();
        }
        return going;
    }

    @Override
    public void tick(double timeS) {
        valves = valveSchedule.apply(timeS);
    }

    @Override
    public String stage() {
        return "selftest";
    }

    @Override
    public Set<Valve> valves() {
        return valves;
    }

    /** A dead gauge would make every valve look dead, and one failure is likelier than several. */
    private void conclude() {
        if (!anyResponded && (unresponsive.size() > 1 || (!unresponsive.isEmpty() && noiseBandPa() == 0))) {
            report.accept(
                    Check.fail(
                            GAUGE,
                            "Its reading answers no valve. Inspect the gauge, its power and its port; then the valves' air supply."));
            unresponsive.forEach(
                    check -> report.accept(Check.skipped(check.part(), "It cannot be judged without the gauge.")));
        } else {
            unresponsive.forEach(report);
        }
    }

    private static boolean ends(boolean done, Sample first, Sample sample, Consumer<Move> then) {
        if (done) {
            then.accept(new Move(first, sample.copy()));
        }
        return done;
    }
}
