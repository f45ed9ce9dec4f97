package org.flowverifier.controller.piston;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.config.PistonConfig;
import org.flowverifier.controller.loop.FaultException;
import org.flowverifier.controller.loop.Sample;
import org.flowverifier.controller.loop.Sequence;
import org.flowverifier.controller.procedure.PumpWatch;
import org.flowverifier.controller.procedure.Steps;
import org.flowverifier.controller.procedure.Steps.Step;
import org.flowverifier.controller.result.Request;
import org.flowverifier.drivers.PistonDrive;
import org.flowverifier.drivers.Valve;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.piston.Piston;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.units.Constants;
import org.jspecify.annotations.Nullable;

/** Home, park, fill, zero, isolate, settle, record; or a calibration's stages. Every stage has a deadline. */
final class PistonSequence implements Sequence {
    private static final double ZERO_S = 15;
    private static final double REST_S = 60;
    private static final double LONGEST_SETTLE_S = 1200;
    private static final double LONGEST_KICK_S = 20;
    private static final double PROBE_S = 150;
    private static final int MOST_PROBES = 3;
    private static final double LEAST_PA = 1;
    /** Without a duration, a stroke sweeps this share of the travel, as the paper's 70 µL does. */
    private static final double ENOUGH_TRAVEL = 0.28;

    private static final double SHORTEST_RECORD_S = 600;
    private static final double LONGEST_RECORD_S = 3600;
    private static final double LARGEST_SLIP_TURNS = 1;
    /** Over a whole stroke, which goes one way under a steady load. It is three full steps of the usual motor. */
    private static final double LARGEST_STROKE_SLIP_TURNS = 0.015;

    private static final double STOPPING_TURNS = 2 * PistonDrive.END_MARGIN_TURNS;
    /** The paper's leak, for a first guess: its conductance times the root of the molar mass. */
    private static final double USUAL_CONDUCTANCE = 53.55e-12 * Math.sqrt(0.028);

    private final Config config;
    private final PistonConfig rig;
    private final Request request;
    private final Piston piston;
    private final PistonStation station;
    private final Moves moves;
    private final Steps<PistonStage> steps = new Steps<>(PistonStage.HOME);
    private final SummaryStatistics zero = new SummaryStatistics();
    private @Nullable Filler filler;
    private @Nullable PressureHold hold;
    private @Nullable String problem;
    private Set<Valve> valves = Set.of();
    private boolean begun;
    private double unsaturatedS;
    private double strokeTurnsPerS;

    PistonSequence(Config config, Request request, Piston piston, PistonStation station) {
        this.config = config;
        this.request = request;
        this.piston = piston;
        this.station = station;
        rig = config.piston();
        moves = new Moves(rig, piston, station.drive);
    }

    @Override
    public String stage() {
        return steps.stage().label;
    }

    @Override
    public Set<Valve> valves() {
        return valves;
    }

    /** Why the run was given up, if it was. */
    Optional<String> problem() {
        return Optional.ofNullable(problem);
    }

    @Override
    public boolean step(Sample sample) {
        if (!begun) {
            begun = true;
            station.drive.forgetSlip();
            unsaturatedS = sample.timeS();
            steps.addFirst(plan(sample));
        }
        PistonStage stage = steps.stage();
        station.checkMotion(
                stage == PistonStage.HOME || (stage == PistonStage.PARK && station.drive.turns() < 1),
                hold != null && hold.isLost(),
                LARGEST_SLIP_TURNS);
        checkDifference(sample, stage);
        boolean going = steps.advance(sample);
        tick(sample.timeS());
        return going;
    }

    @Override
    public void tick(double timeS) {
        valves = steps.stage() == PistonStage.FILL && filler != null
                ? filler.valvesAt(timeS)
                : begun ? steps.stage().valves : Set.of();
    }

    private List<Step<PistonStage>> plan(Sample sample) {
        List<Step<PistonStage>> plan =
                new ArrayList<>(station.needsHoming() ? List.of(moves.home(), moves.park()) : List.of(moves.park()));
        PistonTask task = PistonTask.of(request);
        if (task == PistonTask.OUTGASSING) {
            double riseS = request.durationS().orElse(6 * 3600.0);
            double zeroS = Math.max(30, Math.min(600, riseS / 6));
            plan.addAll(List.of(
                    evacuate(),
                    Step.lasting(PistonStage.ZERO_BEFORE, zeroS),
                    Step.lasting(PistonStage.RISE, riseS),
                    Step.lasting(PistonStage.ZERO_AFTER, zeroS)));
        } else {
            Optional<Double> targetMolPerS = request.figure("target-flow");
            request.figure("fill-pressure")
                    .map(pressurePa -> checked(pressurePa, sample))
                    .or(() -> targetMolPerS.map(flow -> firstGuessPa(flow, sample)))
                    .ifPresent(pressurePa ->
                            plan.addAll(List.of(evacuate(), fill(pressurePa), Step.lasting(PistonStage.REST, REST_S))));
            targetMolPerS.ifPresent(flow -> plan.addAll(List.of(zero(), settle(), probe(flow, 1))));
            for (int i = 0; i < request.figure("repeats").orElse(1.0); i++) {
                plan.addAll(
                        task == PistonTask.MEASURE
                                ? List.of(
                                        moves.park(),
                                        zero(),
                                        settle(),
                                        record(),
                                        moves.volumeCheck(() -> strokeTurnsPerS))
                                : List.of(zero(), moves.triangle()));
            }
            if (task == PistonTask.MEASURE) {
                // A drift of the differential gauge passes for a flow, and only its zero shows it.
                plan.add(zero());
            }
        }
        plan.add(Step.lasting(PistonStage.RELEASE, 2));
        return plan;
    }

    private double firstGuessPa(double flowMolPerS, Sample sample) {
        double guessPa = flowMolPerS
                * Constants.GAS_CONSTANT_J_PER_MOL_K
                * sample.wallK()
                * Math.sqrt(request.gas().molarMassKgPerMol())
                / USUAL_CONDUCTANCE;
        // Low enough for a probe to be sure, and high enough for it to be quick.
        return Math.min(highestPa(sample), Math.max(10 * LEAST_PA, guessPa));
    }

    private double highestPa(Sample sample) {
        return Math.min(
                0.97
                        * Math.min(
                                rig.maxPressurePa(),
                                config.gauge().calibration().fullScalePa()),
                0.8 * request.gas().saturationPressurePa(sample.wallK()));
    }

    private double checked(double pressurePa, Sample sample) {
        if (!(pressurePa >= LEAST_PA && pressurePa <= highestPa(sample))) {
            throw new InputException(Words.format(
                    "That needs a fill to %s Pa. With %s, max_pressure, the gauges and condensation allow %.0f to %s Pa.",
                    Words.digits(pressurePa, 4),
                    request.gas().formula(),
                    LEAST_PA,
                    Words.digits(highestPa(sample), 4)));
        }
        return pressurePa;
    }

    /** To a thousandth of the lowest gauge, and then for as long again, since that gauge shows no more. */
    private Step<PistonStage> evacuate() {
        return new Step<>(PistonStage.EVACUATE, first -> {
            var pump = new PumpWatch(1e-3 * config.gauges().get(0).calibration().fullScalePa(), 1800);
            pump.restart(first);
            return (sample, elapsedS) -> {
                boolean empty = pump.isEmpty(sample, elapsedS);
                if (empty) {
                    steps.addFirst(List.of(Step.lasting(PistonStage.EVACUATE, Math.max(30, elapsedS))));
                }
                return empty;
            };
        });
    }

    private Step<PistonStage> fill(double pressurePa) {
        return new Step<>(PistonStage.FILL, first -> {
            var pulses =
                    new Filler(pressurePa, rig.maxPressurePa(), config.gauge().responseS());
            filler = pulses;
            return pulses::isDone;
        });
    }

    private Step<PistonStage> zero() {
        return new Step<>(PistonStage.ZERO, first -> {
            zero.clear();
            return (sample, elapsedS) -> {
                if (elapsedS > PistonReadings.EQUALISING_S) {
                    zero.addValue(sample.channel(PistonStation.DIFFERENCE));
                }
                if (elapsedS >= ZERO_S && sample.pressurePa() < 0.9 * LEAST_PA) {
                    throw new InputException("The rig holds no gas. Add --fill-pressure.");
                }
                return elapsedS >= ZERO_S;
            };
        });
    }

    private Step<PistonStage> settle() {
        return new Step<>(PistonStage.SETTLE, first -> {
            var loop = new PressureHold(rig, piston, first, zero.getMean(), zero.getStandardDeviation());
            hold = loop;
            return (sample, elapsedS) -> {
                station.drive.move(loop.update(sample));
                if (isNearEnd()) {
                    throw endOfTravel();
                } else if (elapsedS > LONGEST_SETTLE_S) {
                    problem =
                            "The pressure difference does not settle. Inspect the screw for backlash, the oil for bubbles, and the differential gauge's noise.";
                    steps.clear();
                    return true;
                }
                return loop.isSettled() && (loop.isGoingIn() || elapsedS > LONGEST_SETTLE_S / 2);
            };
        });
    }

    private Step<PistonStage> record() {
        return holding(
                PistonStage.RECORD,
                first -> (sample, elapsedS) -> request.durationS()
                        .map(durationS -> elapsedS >= durationS)
                        .orElse(elapsedS >= LONGEST_RECORD_S
                                || (elapsedS >= SHORTEST_RECORD_S
                                        && station.drive.turns() > (ENOUGH_TRAVEL + 0.1) * piston.travelTurns())));
    }

    /** Nobody has to know the leak: the flow at this pressure gives the next pressure to try. */
    private Step<PistonStage> probe(double targetMolPerS, int attempt) {
        return holding(PistonStage.PROBE, first -> {
            var amount = new SimpleRegression();
            return (sample, elapsedS) -> {
                amount.addData(
                        elapsedS,
                        (sample.pressurePa() + sample.channel(PistonStation.DIFFERENCE))
                                * piston.volumeM3(sample.channel(PistonStation.COUNTS))
                                / (Constants.GAS_CONSTANT_J_PER_MOL_K * sample.wallK()));
                if (elapsedS < PROBE_S && !isNearEnd()) {
                    return false;
                }
                double ratio = targetMolPerS
                        / Math.max(
                                Double.MIN_NORMAL,
                                rig.outgassingMolPerS().map(Estimate::value).orElse(0.0) - amount.getSlope());
                if (Math.abs(ratio - 1) > 0.005) {
                    if (Math.abs(ratio - 1) > 0.05 && attempt < MOST_PROBES) {
                        steps.addFirst(List.of(zero(), settle(), probe(targetMolPerS, attempt + 1)));
                    }
                    steps.addFirst(List.of(
                            moves.park(),
                            fill(checked(ratio * sample.pressurePa(), sample)),
                            Step.lasting(PistonStage.REST, REST_S)));
                }
                return true;
            };
        });
    }

    /** A step under the settled loop, which ends before the travel does. */
    private Step<PistonStage> holding(PistonStage stage, Function<Sample, Steps.Action> start) {
        return new Step<>(stage, first -> {
            PressureHold loop = Objects.requireNonNull(hold);
            Steps.Action action = start.apply(first);
            station.gauges.holdRange(true);
            station.drive.forgetSlip();
            return (sample, elapsedS) -> {
                double turnsPerS = loop.update(sample);
                boolean done = action.isDone(sample, elapsedS) || isNearEnd();
                if (station.drive.turns() < STOPPING_TURNS) {
                    throw endOfTravel();
                }
                if (done) {
                    strokeTurnsPerS = turnsPerS;
                    // The encoder is read a moment before the steps are.
                    station.checkMotion(
                            false,
                            loop.isLost(),
                            LARGEST_STROKE_SLIP_TURNS
                                    + 2.0 / rig.mechanics().countsPerTurn()
                                    + 0.05 * Math.abs(turnsPerS));
                }
                station.drive.move(done ? 0 : turnsPerS);
                station.gauges.holdRange(!done);
                hold = done ? null : loop;
                return done;
            };
        });
    }

    private boolean isNearEnd() {
        return station.drive.turns() < STOPPING_TURNS || station.drive.turns() > piston.travelTurns() - STOPPING_TURNS;
    }

    private FaultException endOfTravel() {
        return new FaultException(
                "end-of-travel",
                station.drive.turns() < STOPPING_TURNS
                        ? "The piston has come to its outer end, and the bellows' pressure is still too high. Inspect the valves' kick, and the reference volume for a leak."
                        : "The piston has come to its inner end before it could hold the pressure. Inspect the bellows and its valve for a leak.");
    }

    /** A valve's kick may pass the gauge's range for a while, and so may a fill. */
    private void checkDifference(Sample sample, PistonStage stage) {
        boolean mustRead = stage.compareTo(PistonStage.PROBE) >= 0
                && stage != PistonStage.VOLUME_CHECK
                && stage != PistonStage.RELEASE;
        if (!station.gauges.isDifferenceSaturated() || stage == PistonStage.EVACUATE || stage == PistonStage.FILL) {
            unsaturatedS = sample.timeS();
        } else if (mustRead
                || (stage == PistonStage.ZERO && zero.getN() > 0)
                || sample.timeS() - unsaturatedS > LONGEST_KICK_S) {
            throw new FaultException(
                    "differential-range",
                    "The differential gauge is saturated. Inspect it, its cable, and the valves of both volumes.");
        }
    }
}
