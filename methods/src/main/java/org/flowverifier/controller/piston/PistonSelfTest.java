package org.flowverifier.controller.piston;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.config.PistonConfig;
import org.flowverifier.controller.loop.FaultException;
import org.flowverifier.controller.loop.Sample;
import org.flowverifier.controller.procedure.Check;
import org.flowverifier.controller.procedure.Checkup;
import org.flowverifier.controller.procedure.Probes;
import org.flowverifier.controller.procedure.Steps.Step;
import org.flowverifier.drivers.Valve;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.gas.Gas;

/** The self-test of the piston's motor, encoder and switches, its differential gauge and its valves. */
final class PistonSelfTest {
    private static final String DIFFERENTIAL = "differential gauge";
    private static final Set<Valve> JOINED = PulsedFill.JOINED;
    /** More than the slip that is allowed, so that a dead encoder or a stall shows. */
    private static final double FIRST_MOVE_TURNS = 1.5;
    /** An empty rig is filled to this pressure, at which every check works. */
    private static final double USUAL_FILL_PA = 1000;
    /** Below this pressure, a turn of the piston hardly changes the difference. */
    private static final double LEAST_PA = 5;
    /** The volumes equalise and the gauges find their range before the noise is measured. */
    private static final double START_WAIT_S = 5;
    /** The pressure recovers from the kick of a valve. */
    private static final double VALVE_WAIT_S = 3;
    /** A working pump shows well within this time. */
    private static final double LONGEST_PUMPING_S = 10;
    /** Pumping stops after one part in so many of the gas, so that little is lost. */
    private static final double PUMPED_DIVISOR = 50;
    /** At a low pressure, pumping goes on until the fall is clear of the noise. */
    private static final double LEAST_PUMPED_PA = 1;
    /** The fill valve passes if it restores one part in so many of the pressure. */
    private static final double FILLED_DIVISOR = 200;
    /** Backlash and the leak take some of the rise that Boyle's law predicts, so one part in so many passes. */
    private static final double RISE_DIVISOR = 3;

    private final Config config;
    private final PistonConfig rig;
    private final PistonStation station;
    private final Optional<Gas> gas;
    private final Consumer<Check> report;
    private boolean movedFreely = true;
    private boolean pumped;

    PistonSelfTest(Config config, PistonStation station, Optional<Gas> gas, Consumer<Check> report) {
        this.config = config;
        this.station = station;
        this.gas = gas;
        this.report = report;
        rig = config.piston();
    }

    Checkup checkup() {
        return new Checkup(
                Stream.concat(
                                Stream.of("motor driver", "piston", "encoder", "limit switches", DIFFERENTIAL),
                                rig.valves().stream().map(Check::part))
                        .toList(),
                List.of(new Probes(report, this::plan)));
    }

    private List<Step<Set<Valve>>> plan(Probes probes, Sample first) {
        report.accept(Check.pass("motor driver", "It answers as a TMC5160, and reports no fault."));
        List<Step<Set<Valve>>> plan = new ArrayList<>(List.of(
                Step.lasting(JOINED, START_WAIT_S),
                probes.rest(JOINED, move -> {}),
                new Step<>(JOINED, from -> new Jog(station, rig, FIRST_MOVE_TURNS, place -> movedFreely = false)),
                home(),
                park(),
                Step.lasting(Set.of(), VALVE_WAIT_S),
                compress(),
                Step.lasting(JOINED, VALVE_WAIT_S)));
        if (gas.isPresent()) {
            plan.add(probes.move(
                    PulsedFill.PUMPING,
                    LONGEST_PUMPING_S,
                    from -> -pumpedPa(from),
                    move -> judgePumping(probes, move)));
            plan.add(refill(
                    probes,
                    first.pressurePa() < LEAST_PA
                            ? Math.min(USUAL_FILL_PA, rig.maxPressurePa() / 2)
                            : first.pressurePa()));
        } else {
            rig.valves().forEach(valve -> report.accept(Check.skipped(Check.part(valve), Probes.NEEDS_GAS)));
        }
        return plan;
    }

    private Step<Set<Valve>> home() {
        return new Step<>(JOINED, from -> {
            var jog = new Jog(station, rig, Jog.HOME, place -> {});
            return (sample, elapsedS) -> {
                try {
                    if (!jog.isDone(sample, elapsedS)) {
                        return false;
                    }
                } catch (FaultException failure) {
                    // The piston has just moved freely, so a stall now means that it has met its hard stop.
                    throw movedFreely && failure.fault().code().equals("piston-stall")
                            ? new FaultException(
                                    "limit-switch",
                                    "The piston came to its outer stop, and the home switch did not open. Inspect that switch and its wire.")
                            : failure;
                }
                report.accept(Check.pass("piston", "It moves both ways."));
                report.accept(Check.pass("encoder", "It counts with the motor."));
                report.accept(
                        Check.pass("limit switches", "The home switch works, and the inner one's circuit is intact."));
                return true;
            };
        });
    }

    private Step<Set<Valve>> park() {
        var positioner = new Positioner(rig, rig.piston(), station.drive);
        return new Step<>(JOINED, from -> (sample, elapsedS) -> {
            if (positioner.isParked(sample, elapsedS)) {
                positioner.standStill();
                return true;
            } else if (elapsedS > positioner.parkingTimeoutS()) {
                throw new FaultException("encoder", Positioner.NOT_PARKED);
            }
            positioner.approachPark();
            return false;
        });
    }

    /** With both volumes shut, a turn of the piston raises the difference as Boyle's law says. */
    private Step<Set<Valve>> compress() {
        return new Step<>(Set.of(), from -> {
            var jog = new Jog(station, rig, 1, place -> {});
            boolean saturated = station.gauges.isDifferenceSaturated();
            double expectedPa = from.pressurePa()
                    * rig.piston().m3PerTurn()
                    / rig.piston().volumeM3(from.channel(PistonStation.COUNTS));
            return (sample, elapsedS) -> {
                if (!jog.isDone(sample, elapsedS)) {
                    return false;
                }
                double risePa = sample.channel(PistonStation.DIFFERENCE) - from.channel(PistonStation.DIFFERENCE);
                String seen = "A turn raised it by " + Words.digits(risePa, 3) + " Pa, where "
                        + Words.digits(expectedPa, 3) + " Pa is expected.";
                if (saturated) {
                    report.accept(Check.fail(
                            DIFFERENTIAL, "It is saturated. Inspect it, its cable, and the valves of both volumes."));
                } else if (from.pressurePa() < LEAST_PA) {
                    report.accept(Check.skipped(DIFFERENTIAL, "The rig holds no gas to compress."));
                } else {
                    report.accept(
                            risePa > expectedPa / RISE_DIVISOR
                                    ? Check.pass(DIFFERENTIAL, seen)
                                    : Check.fail(
                                            DIFFERENTIAL,
                                            seen + " Inspect it, the variable valve's seat, and the oil for bubbles."));
                }
                return true;
            };
        });
    }

    /** The fall at which pumping stops. The valve passes with half of it. */
    private static double pumpedPa(Sample from) {
        return Math.max(LEAST_PUMPED_PA, from.pressurePa() / PUMPED_DIVISOR);
    }

    /** The absolute gauge is on the reference volume, and the differential gauge shows whether the bellows followed it. */
    private void judgePumping(Probes probes, Probes.Move move) {
        double fullScalePa = rig.differential().calibration().fullScalePa();
        double apartPa =
                move.to().channel(PistonStation.DIFFERENCE) - move.from().channel(PistonStation.DIFFERENCE);
        double significantPa = Math.min(
                fullScalePa / 2, Math.max(move.from().pressurePa() / (2 * PUMPED_DIVISOR), -move.risePa() / 2));
        if (move.from().pressurePa() < LEAST_PA && probes.noiseBandPa() > 0) {
            pumped = true;
            report.accept(Check.skipped(
                    Check.part(Valve.VACUUM), "The rig holds no gas. Run this again, now that it is filled."));
        } else if (move.from().pressurePa() >= LEAST_PA && Math.abs(apartPa) > significantPa) {
            report.accept(Check.fail(
                    Check.part(apartPa > 0 ? Valve.VARIABLE : Valve.REFERENCE),
                    "Its volume kept its gas while the other was pumped. Inspect this valve, its driver and its air."));
            probes.giveUp();
        } else {
            pumped = probes.judge(Valve.VACUUM, move, -pumpedPa(move.from()) / 2, "the pump");
            if (pumped) {
                Stream.of(Valve.VARIABLE, Valve.REFERENCE)
                        .forEach(valve ->
                                report.accept(Check.pass(Check.part(valve), "Its volume follows the manifold.")));
            }
        }
    }

    private Step<Set<Valve>> refill(Probes probes, double pressurePa) {
        return new Step<>(JOINED, from -> {
            var fill = new PulsedFill(
                    pressurePa, config.rig().maxPressurePa(), config.gauge().responseS());
            probes.follow(fill::valvesAt);
            return (sample, elapsedS) -> {
                try {
                    if (pumped && !fill.isDone(sample, elapsedS)) {
                        return false;
                    }
                } catch (FaultException stuck) {
                    // The fill valve is judged below, so this need not latch a fault.
                }
                probes.followSteps();
                if (pumped) {
                    probes.judge(
                            Valve.FILL, new Probes.Move(from, sample), pressurePa / FILLED_DIVISOR, "the gas supply");
                }
                return true;
            };
        });
    }
}
