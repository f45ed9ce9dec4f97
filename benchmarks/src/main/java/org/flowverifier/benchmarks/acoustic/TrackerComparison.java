package org.flowverifier.benchmarks.acoustic;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flowverifier.controller.plot.Plot;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.acoustic.BlowDown;
import org.flowverifier.metrology.acoustic.Mode;
import org.flowverifier.metrology.acoustic.OutflowEstimator;
import org.flowverifier.metrology.acoustic.Resonator;
import org.flowverifier.metrology.acoustic.Tank;
import org.flowverifier.metrology.acoustic.TankBudget;
import org.flowverifier.metrology.acoustic.TankLog;
import org.flowverifier.metrology.gas.Gas;
import org.flowverifier.metrology.gas.GasCatalog;
import org.flowverifier.metrology.series.Columns;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.realtime.Pid;
import org.flowverifier.simulator.Plant;
import org.flowverifier.simulator.acoustic.TankPlant;
import org.flowverifier.simulator.acoustic.TankRig;

/** Prints each tracker's error in the flow as a Markdown table. With a file's name, it also plots their frequencies. */
public final class TrackerComparison {
    private static final Gas GAS = GasCatalog.find("N2");
    private static final double WAVENUMBER_PER_M = 4.176;
    private static final double LATENCY_S = 0.021;
    private static final double SHUT_S = 30;
    /** Further from the mode than this, a tracker has lost it. */
    private static final double LOST_HZ = 1;

    private record Flow(double gramsPerS, double durationS) {}

    /** The error is infinite if the mode was lost. The frequency errors are in mHz, against the time since the outlet opened. */
    private record Outcome(double errorPercent, Columns misses) {
        String cell() {
            return Double.isFinite(errorPercent) ? Words.format("%+.3f %%", errorPercent) : "lost";
        }
    }

    private TrackerComparison() {}

    public static void main(String[] arguments) {
        List<String> names = List.of("Our loop", "Fixed delay", "PID on quadrature");
        List<Plot.Panel> panels = new ArrayList<>();
        System.out.println("| Flow | " + String.join(" | ", names) + " |\n|---|---|---|---|");
        for (Flow flow : List.of(new Flow(0.24, 300), new Flow(3, 60), new Flow(12.4, 60), new Flow(124, 15))) {
            List<Outcome> outcomes = List.of(run(flow, Tracker::ours), run(flow, FixedDelay::new), bestPid(flow));
            String label = Words.digits(flow.gramsPerS, 3) + " g/s";
            System.out.println(outcomes.stream()
                    .map(Outcome::cell)
                    .collect(Collectors.joining(
                            " | ", "| " + label + " for " + Words.digits(flow.durationS, 3) + " s | ", " |")));
            if (flow.durationS == 60) {
                panels.add(new Plot.Panel(
                        "Error at " + label + ", mHz",
                        IntStream.range(0, 3)
                                .mapToObj(i -> new Plot.Curve(
                                        names.get(i), outcomes.get(i).misses.binned(70)))
                                .toList(),
                        Optional.of(new Plot.Span(-flow.gramsPerS, 12 * flow.gramsPerS))));
            }
        }
        if (arguments.length > 0) {
            new Plot(
                            "Tracked frequency less the true one (simulated)",
                            "Time since the outlet opened, s",
                            panels,
                            List.of())
                    .save(Path.of(arguments[0]));
        }
    }

    /** The PID gets the gains that follow this very blow-down most closely. */
    private static Outcome bestPid(Flow flow) {
        return Stream.of(0.05, 0.1, 0.15, 0.2, 0.3)
                .flatMap(proportional ->
                        Stream.of(0.02, 0.05, 0.1, 0.2).map(integral -> new Pid.Gains(proportional, integral, 0, 0)))
                .map(gains -> run(flow, start -> new QuadraturePid(start, gains)))
                .min(Comparator.comparingDouble(outcome -> Arrays.stream(outcome.misses.column(1))
                        .map(miss -> miss * miss)
                        .sum()))
                .orElseThrow();
    }

    private static Outcome run(Flow flow, Function<Tracker.Start, Tracker> kind) {
        double molPerS = flow.gramsPerS / 1e3 / GAS.molarMassKgPerMol();
        var sound = new TankRig.Sound(LATENCY_S, 0, 180, 0, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
        var tank = new TankPlant(
                new TankRig(
                        0.3,
                        0.25,
                        1.5,
                        836.5,
                        List.of(new TankRig.Mode(2, WAVENUMBER_PER_M, 1, 2, 0, List.of())),
                        1.3e6,
                        298.15,
                        0,
                        0,
                        true,
                        0,
                        0,
                        5,
                        sound,
                        1),
                GAS,
                molPerS);
        Tracker tracker = kind.apply(
                new Tracker.Start(tank.frequencyHz(0), tank.halfWidthHz(0), 1, 2, LATENCY_S + Tracker.BLOCK_S));
        double[] speaker = new double[Tracker.BLOCK];
        double[] microphone = new double[Tracker.BLOCK];
        double[] loopback = new double[Tracker.BLOCK];
        var log = new TankLog();
        var misses = new Columns(2);
        for (int block = 0; block * Tracker.BLOCK_S < SHUT_S + flow.durationS; block++) {
            double timeS = block * Tracker.BLOCK_S - SHUT_S;
            Plant.Reading reading =
                    tank.step(Tracker.BLOCK_S, timeS < 0 ? Set.of() : Set.of("outlet"), speaker, microphone, loopback);
            double frequencyHz = tracker.process(microphone, loopback, speaker);
            if (timeS > -5) {
                misses.add(timeS, 1e3 * (frequencyHz - tank.frequencyHz(0)));
            }
            if (timeS > BlowDown.VALVE_SETTLING_S) {
                log.add(timeS, reading.pressurePa(), frequencyHz, Double.NaN);
            }
        }
        if (Arrays.stream(misses.binned(30).column(1)).anyMatch(miss -> !(Math.abs(miss) < 1e3 * LOST_HZ))) {
            return new Outcome(Double.POSITIVE_INFINITY, misses);
        }
        var resonator = new Resonator(
                GAS,
                new Tank(Estimate.of(0.3, 0), 0.25, 1.5, 836.5, 900),
                new Mode(2, Estimate.of(WAVENUMBER_PER_M, 0), 0, List.of()));
        double measured = new OutflowEstimator(resonator, new TankBudget(0, 0, 0, 0, 0, 0, 0), Estimate.of(0, 0), 1)
                .estimate(new BlowDown(new TankLog(), log, new TankLog(), true), true)
                .figures()
                .orElseThrow()
                .flow()
                .value();
        return new Outcome(100 * (measured / molPerS - 1), misses);
    }
}
