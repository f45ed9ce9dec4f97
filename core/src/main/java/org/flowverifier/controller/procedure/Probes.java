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

/** A self-test's sequence. Valves have no switches to read, so each is judged by how the pressure answers it. */
public final class Probes implements Sequence {
    public static final String GAUGE = "pressure gauge";
    public static final String NEEDS_GAS = "Add --gas, with the gas that is connected, to let it flow.";

    private static final double REST_S = 3;
    private static final double SIGNAL_TO_NOISE = 10;
    private static final double SHUTTING_S = 0.5;
    /** Gas is let in for no longer without a rise, since a dead gauge would hide the limit. */
    private static final double BLIND_S = 1.5;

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
    private final Consumer<Check> sheet;
    private final SummaryStatistics scatter = new SummaryStatistics();
    private final List<Check> silent = new ArrayList<>();
    private double limitPa = Double.POSITIVE_INFINITY;
    private DoubleFunction<Set<Valve>> timed = timeS -> steps.stage();
    private Set<Valve> valves = Set.of();
    private boolean begun;
    private boolean answered;

    /** The plan is made from the first reading. */
    public Probes(Consumer<Check> sheet, BiFunction<Probes, Sample, List<Step<Set<Valve>>>> plan) {
        this.sheet = sheet;
        this.plan = first -> plan.apply(this, first);
    }

    /** No step that admits gas goes past this. */
    public void stayBelow(double pressurePa) {
        limitPa = pressurePa;
    }

    /** For a step that times its valves itself. */
    public void follow(DoubleFunction<Set<Valve>> valvesAtS) {
        timed = valvesAtS;
    }

    public void followSteps() {
        timed = timeS -> steps.stage();
    }

    /** Learns the gauge's noise. It must come first. */
    public Step<Set<Valve>> rest(Set<Valve> open, Consumer<Move> then) {
        return new Step<>(open, first -> {
            double[] lastPa = {first.pressurePa()};
            return (sample, elapsedS) -> {
                scatter.addValue(sample.pressurePa() - lastPa[0]);
                lastPa[0] = sample.pressurePa();
                return ends(elapsedS >= REST_S, first, sample, then);
            };
        });
    }

    /** Holds these valves open until the pressure has changed by enough, up or down as its sign says. */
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
                                                || (elapsedS > BLIND_S
                                                        && sample.pressurePa() - first.pressurePa() <= noiseBandPa()))),
                        first,
                        sample,
                        then);
            };
        });
    }

    /** Passes the valve if the pressure changed by at least so much, and by more than noise. Says whether it did. */
    public boolean judge(Valve valve, Move move, double leastPa, String inspect) {
        boolean moved = Math.signum(leastPa) * move.risePa() > Math.max(Math.abs(leastPa), noiseBandPa());
        String seen = "The pressure went from " + Words.digits(move.from.pressurePa(), 6) + " to "
                + Words.digits(move.to.pressurePa(), 6) + " Pa.";
        answered |= moved;
        if (moved) {
            sheet.accept(Check.pass(Check.part(valve), seen));
        } else {
            silent.add(Check.fail(
                    Check.part(valve), seen + " Inspect this valve, its driver and its air, and " + inspect + "."));
        }
        return moved;
    }

    public double noiseBandPa() {
        return SIGNAL_TO_NOISE * scatter.getStandardDeviation();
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
        valves = timed.apply(timeS);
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
        if (!answered && (silent.size() > 1 || (!silent.isEmpty() && noiseBandPa() == 0))) {
            sheet.accept(
                    Check.fail(
                            GAUGE,
                            "Its reading answers no valve. Inspect the gauge, its power and its port; then the valves' air supply."));
            silent.forEach(
                    check -> sheet.accept(Check.skipped(check.part(), "It cannot be judged without the gauge.")));
        } else {
            silent.forEach(sheet);
        }
    }

    private static boolean ends(boolean done, Sample first, Sample sample, Consumer<Move> then) {
        if (done) {
            then.accept(new Move(first, sample.copy()));
        }
        return done;
    }
}
