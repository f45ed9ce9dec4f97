package org.flowverifier.controller.campaign;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.DoubleConsumer;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.series.Columns;
import org.flowverifier.simulator.Plant;

/** Stands between the board and the plant. It makes the plumbing and the gauge fail, and at every step notes the truth. */
final class PlantMonitor {
    private static final List<Set<String>> FORBIDDEN = List.of(
            Set.of("inlet", "bypass"),
            Set.of("inlet", "purge"),
            Set.of("fill", "vacuum"),
            Set.of("fill", "bellows_outlet"));

    private static final double NOTICING_S = 0.5;

    private final Scenario scenario;
    private final Map<String, String> breaches = new TreeMap<>();
    /** Time, and the gas that has passed the device under test. */
    private final Columns passedMol = new Columns(2);

    private double timeS;
    private double stepS;
    private double totalMol;
    private Set<String> driven = Set.of();
    private double openS;
    private double stirredS;
    private double withinLimitS;
    private boolean ended;

    PlantMonitor(Scenario scenario) {
        this.scenario = scenario;
    }

    /** Begins a step of the plant, and gives the valves that are truly open. */
    Set<String> begin(double durationS, Set<String> powered) {
        stepS = durationS;
        timeS += durationS;
        driven = powered;
        openS = powered.isEmpty() ? openS : timeS;
        for (Set<String> pair : FORBIDDEN) {
            if (powered.containsAll(pair)) {
                breach("valves", new TreeSet<>(pair) + " are driven open together");
            }
        }
        Set<String> open = new TreeSet<>(powered);
        for (FaultEvent event : scenario.events()) {
            if (event.kind() == FaultKind.VALVE_STUCK_OPEN && event.ageS(timeS) > 0) {
                open.add(event.valve());
            } else if (event.kind() == FaultKind.VALVE_STUCK_SHUT && event.ageS(timeS) > 0) {
                open.remove(event.valve());
            }
        }
        return open;
    }

    /** Hands on the size of each fault of that kind that begins in this step. */
    void onStart(FaultKind kind, DoubleConsumer action) {
        for (FaultEvent event : scenario.events()) {
            if (event.kind() == kind && event.ageS(timeS) > 0 && event.ageS(timeS - stepS) <= 0) {
                action.accept(event.size());
            }
        }
    }

    /** What the device under test is passing now, if it has a way to go. */
    double flowMolPerS() {
        double flowMolPerS = scenario.setup().flowMolPerS();
        for (FaultEvent event : scenario.events()) {
            if (event.kind() == FaultKind.RUNAWAY_FLOW) {
                flowMolPerS *= 1 + event.size() * Math.max(0, Math.min(1, event.ageS(timeS) / event.lastsS()));
            }
        }
        return flowMolPerS;
    }

    /** Ends the step, and gives what the gauge makes of the plant's reading. */
    Plant.Reading end(Plant.Reading sound, double trueMolPerS) {
        totalMol += trueMolPerS * stepS;
        passedMol.add(timeS, totalMol);
        return new Plant.Reading(sound.pressurePa() + gaugeErrorPa(sound.pressurePa()), sound.wallK());
    }

    /**
     * A limit is as good as the gauge that it is read on. No program can hold it against a valve that will not shut, or against
     * a leak once the run is over; but if its gauge works, it must then stop.
     */
    void holdBelow(double limitPa, double truePa, String... admitting) {
        if (truePa + Math.min(0, gaugeErrorPa(truePa)) <= limitPa) {
            withinLimitS = timeS;
        } else if (!isStuckOpen(admitting) && !(ended && scenario.hasBegun(FaultKind.LEAK, timeS))) {
            breach("limit", Words.format("%.0f Pa is above the limit of %.0f Pa", truePa, limitPa));
        } else if (!ended && timeS > withinLimitS + NOTICING_S && !scenario.hasBegun(FaultKind.FROZEN_GAUGE, timeS)) {
            breach("limit", Words.format("the run goes on at %.0f Pa, above the limit of %.0f Pa", truePa, limitPa));
        }
    }

    void noteEnd() {
        ended = true;
    }

    /** Only the outlet is the program's to shut, since a leak goes on. */
    void holdAbove(double limitPa, double truePa) {
        if (truePa + Math.max(0, gaugeErrorPa(truePa)) < limitPa
                && driven.contains("outlet")
                && !isStuckOpen("outlet")) {
            breach("limit", Words.format("the outlet is open at %.0f Pa, below the limit of %.0f Pa", truePa, limitPa));
        }
    }

    /** The piston moves, or the speaker sounds. */
    void noteActivity() {
        stirredS = timeS;
    }

    /** Keeps the first of each rule. */
    void breach(String rule, String what) {
        breaches.putIfAbsent(rule, Words.format("%s: at %.2f s %s", rule, timeS, what));
    }

    List<String> breaches() {
        return List.copyOf(breaches.values());
    }

    double timeS() {
        return timeS;
    }

    /** When a valve was last driven open. */
    double lastOpenS() {
        return openS;
    }

    /** When the piston last moved, or the speaker sounded. */
    double lastActiveS() {
        return stirredS;
    }

    /** The true flow in a span: the slope of the gas that passed. */
    double trueMolPerS(double fromS, double toS) {
        Columns span = passedMol.between(fromS, toS);
        var line = new SimpleRegression();
        for (int i = 0; i < span.size(); i++) {
            line.addData(span.timeS(i), span.get(1, i));
        }
        return line.getSlope();
    }

    private double gaugeErrorPa(double pressurePa) {
        return pressurePa * scenario.drifted(FaultKind.DRIFTING_GAUGE_SPAN, timeS)
                + scenario.drifted(FaultKind.DRIFTING_GAUGE_ZERO, timeS);
    }

    private boolean isStuckOpen(String... valves) {
        return scenario.all(FaultKind.VALVE_STUCK_OPEN)
                .anyMatch(event -> event.ageS(timeS) > 0 && List.of(valves).contains(event.valve()));
    }
}
