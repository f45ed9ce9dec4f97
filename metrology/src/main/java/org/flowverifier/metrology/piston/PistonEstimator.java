package org.flowverifier.metrology.piston;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.stat.StatUtils;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.gas.Gas;
import org.flowverifier.metrology.gas.GasState;
import org.flowverifier.metrology.piston.internal.PistonTerms;
import org.flowverifier.metrology.series.Steadiness;
import org.flowverifier.metrology.uncertainty.Budget;
import org.flowverifier.metrology.uncertainty.Estimate;

/**
 * Estimates the piston method's flow, for both live runs and logs. The flow is the loss of gas from the bellows, plus
 * the outgassing that replaced some of that gas.
 */
public record PistonEstimator(Gas gas, Piston piston, PistonSensors sensors, Estimate outgassingMolPerS) {
    public static final String FIT = PistonTerms.FIT;
    /** The paper's limits on the pressure and temperature terms, as fractions of the flow. */
    private static final double LARGEST_PRESSURE_TERM = 0.05;

    private static final double LARGEST_TEMPERATURE_TERM = 0.003;
    private static final double MIN_COUNTS = 50;

    /** The analysis of one stroke, which is absent if it shows no flow, and any reasons to reject it. */
    public record Judged(Optional<Stroke> stroke, List<String> problems) {
        private static Judged none(String problem) {
            return new Judged(Optional.empty(), List.of(problem));
        }
    }

    public Judged judge(PistonLog log, double zeroPa) {
        if (log.size() < Stroke.FEWEST_POINTS) {
            return Judged.none(
                    "No steady stroke: a fit needs " + Stroke.FEWEST_POINTS
                            + " readings in which the piston goes in at one speed. Check the leak's conductance and the encoder's direction.");
        } else if (!(log.meanPressurePa() - zeroPa > 0)) {
            return Judged.none("The bellows holds no gas. Check that the pressure is the absolute one.");
        }
        if (Arrays.stream(log.differencesPa()).anyMatch(pa -> Math.abs(pa) >= 0.99 * sensors.differentialRangePa())) {
            return Judged.none(
                    "The differential gauge is saturated, so the bellows' pressure is not known. Check the loop that held it, and differential_gauge.full_scale.");
        }
        Stroke stroke = Stroke.of(gas, piston, log, zeroPa);
        double flowMolPerS = stroke.lossMolPerS().value() + outgassingMolPerS.value();
        if (stroke.counts() < MIN_COUNTS
                || !(Math.min(flowMolPerS, stroke.lossMolPerS().value())
                        > 5 * stroke.lossMolPerS().standardUncertainty())) {
            return Judged.none(
                    "No steady stroke: the amount of gas does not fall by significantly more than its noise and the encoder's steps. Check that the leak is open, or record for longer.");
        }
        List<String> problems = new ArrayList<>();
        if (stroke.counts() > 1.02 * piston.travelTurns() * piston.countsPerTurn()) {
            problems.add("The encoder moves further than the piston can. Check counts_per_turn and travel.");
        }
        limit(
                        "pressure",
                        stroke.pressureMolPerS() / flowMolPerS,
                        LARGEST_PRESSURE_TERM,
                        "Inspect the reference volume for a leak, and shield it from draughts.")
                .ifPresent(problems::add);
        limit(
                        "temperature",
                        stroke.temperatureMolPerS() / flowMolPerS,
                        LARGEST_TEMPERATURE_TERM,
                        "Let the enclosure's temperature settle, or record for longer.")
                .ifPresent(problems::add);
        Budget flow = flow(List.of(stroke));
        Steadiness.objection(
                        stroke.lostMol().column(0),
                        stroke.lostMol().column(1),
                        flow.without(PistonTerms.FIT, PistonTerms.ZERO_DRIFT, PistonTerms.TEMPERATURE_DRIFT)
                                .relativeExpandedUncertainty(),
                        0,
                        stroke.lossMolPerS().value() * stroke.durationS() / stroke.counts())
                .ifPresent(objection ->
                        problems.add(objection + " Inspect the screw, the encoder's coupling and the valves' seats."));
        if (problems.isEmpty() && !flow.isUseful()) {
            problems.add(flow.tooWide());
        }
        return new Judged(Optional.of(stroke), List.copyOf(problems));
    }

    /** The mean flow of one stroke or several, with the budget of Eq. 16. */
    public Budget flow(List<Stroke> strokes) {
        Function<ToDoubleFunction<Stroke>, Double> mean =
                figure -> strokes.stream().mapToDouble(figure).average().orElseThrow();
        GasState state = strokes.get(0).state();
        double volumeTerm = mean.apply(Stroke::volumeMolPerS);
        double stateTerms = mean.apply(stroke -> stroke.pressureMolPerS() + stroke.temperatureMolPerS());
        double differenceTerm = mean.apply(Stroke::differenceMolPerS);
        double volumeM3 = mean.apply(Stroke::volumeM3);
        Estimate oil = piston.oilShare();
        Map<String, Estimate> inputs = Map.ofEntries(
                Map.entry(PistonTerms.FIT, loss(strokes)),
                Map.entry(
                        PistonTerms.PISTON_DIAMETER,
                        Estimate.of(1, piston.diameterM().relativeUncertainty())),
                Map.entry(PistonTerms.PITCH, Estimate.of(1, piston.pitchM().relativeUncertainty())),
                Map.entry(PistonTerms.ENCODER, Estimate.of(1, 1 / mean.apply(Stroke::counts))),
                Map.entry(PistonTerms.OIL, oil),
                Map.entry(
                        PistonTerms.DEAD_VOLUME,
                        Estimate.of(0, piston.deadVolumeM3().standardUncertainty() / volumeM3)),
                Map.entry(PistonTerms.GAUGE, Estimate.of(1, sensors.gaugeShare(state.pressurePa()))),
                Map.entry(PistonTerms.DIFFERENTIAL_GAUGE, Estimate.of(0, sensors.differential())),
                Map.entry(
                        PistonTerms.ZERO_DRIFT,
                        Estimate.of(
                                0,
                                sensors.zeroDriftPaPerS() * volumeM3 * state.densityMolPerM3() / state.pressurePa())),
                Map.entry(
                        PistonTerms.THERMOMETER,
                        Estimate.of(
                                1,
                                Math.hypot(sensors.thermometerK(), mean.apply(Stroke::spreadK) / Math.sqrt(12))
                                        / state.temperatureK())),
                // Thermometers that drift apart disagree about the change in temperature, which affects all of the gas.
                Map.entry(
                        PistonTerms.TEMPERATURE_DRIFT,
                        Estimate.of(0, mean.apply(Stroke::partingMolPerS) / Math.sqrt(12))),
                Map.entry(PistonTerms.CLOCK, Estimate.of(1, sensors.clock())),
                Map.entry(PistonTerms.GAS_PURITY, Estimate.of(1, sensors.purity())),
                Map.entry(PistonTerms.EQUATION_OF_STATE, Estimate.of(1, gas.densitySlopeUncertainty(state))),
                Map.entry(PistonTerms.OUTGASSING, outgassingMolPerS));
        return Budget.propagate(inputs, x -> {
                    double swept = Math.pow(x.applyAsDouble(PistonTerms.PISTON_DIAMETER), 2)
                            * x.applyAsDouble(PistonTerms.PITCH)
                            * x.applyAsDouble(PistonTerms.ENCODER)
                            * (1 + oil.value())
                            / (1 + x.applyAsDouble(PistonTerms.OIL));
                    double loss = x.applyAsDouble(PistonTerms.FIT)
                            + volumeTerm * (swept - 1)
                            + stateTerms * x.applyAsDouble(PistonTerms.DEAD_VOLUME)
                            + differenceTerm * x.applyAsDouble(PistonTerms.DIFFERENTIAL_GAUGE)
                            + x.applyAsDouble(PistonTerms.ZERO_DRIFT)
                            + x.applyAsDouble(PistonTerms.TEMPERATURE_DRIFT);
                    return loss
                                    * x.applyAsDouble(PistonTerms.GAUGE)
                                    * x.applyAsDouble(PistonTerms.GAS_PURITY)
                                    * x.applyAsDouble(PistonTerms.EQUATION_OF_STATE)
                                    / (x.applyAsDouble(PistonTerms.THERMOMETER) * x.applyAsDouble(PistonTerms.CLOCK))
                            + x.applyAsDouble(PistonTerms.OUTGASSING);
                })
                .withoutExactTerms();
    }

    /**
     * The mean loss. Its uncertainty is the larger of the worst fit's uncertainty and the scatter between strokes. Each
     * stroke lowers the pressure a little, so the scatter is computed from the conductances.
     */
    private static Estimate loss(List<Stroke> strokes) {
        double mean = strokes.stream()
                .mapToDouble(stroke -> stroke.lossMolPerS().value())
                .average()
                .orElseThrow();
        Estimate worstFit = strokes.stream()
                .map(Stroke::lossMolPerS)
                .max(Comparator.comparingDouble(Estimate::standardUncertainty))
                .orElseThrow();
        double[] m3PerS = strokes.stream()
                .mapToDouble(stroke -> stroke.lossMolPerS().value() * stroke.m3PerMol())
                .toArray();
        double scatter = mean * Math.sqrt(StatUtils.variance(m3PerS)) / StatUtils.mean(m3PerS);
        return scatter > worstFit.standardUncertainty()
                ? new Estimate(mean, scatter, strokes.size() - 1)
                : new Estimate(mean, worstFit.standardUncertainty(), worstFit.degreesOfFreedom());
    }

    private static Optional<String> limit(String cause, double share, double most, String cure) {
        return Math.abs(share) <= most
                ? Optional.empty()
                : Optional.of(Words.format(
                        "The %s drifted: its term is %+.2f %% of the flow, where %s %% is allowed. %s",
                        cause, 100 * share, Words.digits(100 * most, 2), cure));
    }
}
