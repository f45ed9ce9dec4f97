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

/** Tries the piston's motor, encoder and switches, its differential gauge and its valves. */
final class PistonCheckup {
    private static final String DIFFERENTIAL = "differential gauge";
    private static final Set<Valve> JOINED = PistonStage.PARK.valves;
    private static final double NUDGE_TURNS = 1.5;
    private static final double USUAL_FILL_PA = 1000;
    /** Below this a turn of the piston hardly shows. */
    private static final double LEAST_PA = 5;

    private final Config config;
    private final PistonConfig rig;
    private final PistonStation station;
    private final Optional<Gas> gas;
    private final Consumer<Check> sheet;
    private boolean nudged = true;
    private boolean pumped;

    PistonCheckup(Config config, PistonStation station, Optional<Gas> gas, Consumer<Check> sheet) {
        this.config = config;
        this.station = station;
        this.gas = gas;
        this.sheet = sheet;
        rig = config.piston();
    }

    Checkup checkup() {
        return new Checkup(
                Stream.concat(
                                Stream.of("motor driver", "piston", "encoder", "limit switches", DIFFERENTIAL),
                                rig.valves().stream().map(Check::part))
                        .toList(),
                List.of(new Probes(sheet, this::plan)));
    }

    private List<Step<Set<Valve>>> plan(Probes probes, Sample first) {
        sheet.accept(Check.pass("motor driver", "It answers as a TMC5160, and reports no fault."));
        List<Step<Set<Valve>>> plan = new ArrayList<>(List.of(
                Step.lasting(JOINED, 5),
                probes.rest(JOINED, move -> {}),
                new Step<>(JOINED, from -> new Jog(station, rig, NUDGE_TURNS, place -> nudged = false)),
                home(),
                new Step<>(
                        JOINED,
                        new Moves(rig, rig.piston(), station.drive).park().start()),
                Step.lasting(Set.of(), 3),
                squeeze(),
                Step.lasting(JOINED, 3)));
        if (gas.isPresent()) {
            plan.add(probes.move(
                    PistonStage.EVACUATE.valves,
                    10,
                    from -> -Math.max(1, from.pressurePa() / 50),
                    move -> judgePumping(probes, move)));
            plan.add(refill(
                    probes,
                    first.pressurePa() < LEAST_PA
                            ? Math.min(USUAL_FILL_PA, rig.maxPressurePa() / 2)
                            : first.pressurePa()));
        } else {
            rig.valves().forEach(valve -> sheet.accept(Check.skipped(Check.part(valve), Probes.NEEDS_GAS)));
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
                    // It has just moved freely, so it has met its hard stop.
                    throw nudged && failure.fault().code().equals("piston-stall")
                            ? new FaultException(
                                    "limit-switch",
                                    "The piston came to its outer stop, and the home switch did not open. Inspect that switch and its wire.")
                            : failure;
                }
                sheet.accept(Check.pass("piston", "It moves both ways."));
                sheet.accept(Check.pass("encoder", "It counts with the motor."));
                sheet.accept(
                        Check.pass("limit switches", "The home switch works, and the inner one's circuit is whole."));
                return true;
            };
        });
    }

    /** With both volumes shut, a turn of the piston raises the difference as Boyle's law says. */
    private Step<Set<Valve>> squeeze() {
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
                        + Words.digits(expectedPa, 3) + " Pa is due.";
                if (saturated) {
                    sheet.accept(Check.fail(
                            DIFFERENTIAL, "It is saturated. Inspect it, its cable, and the valves of both volumes."));
                } else if (from.pressurePa() < LEAST_PA) {
                    sheet.accept(Check.skipped(DIFFERENTIAL, "The rig holds no gas to squeeze."));
                } else {
                    sheet.accept(
                            risePa > expectedPa / 3
                                    ? Check.pass(DIFFERENTIAL, seen)
                                    : Check.fail(
                                            DIFFERENTIAL,
                                            seen + " Inspect it, the variable valve's seat, and the oil for bubbles."));
                }
                return true;
            };
        });
    }

    /** The absolute gauge is on the reference volume, and the difference tells what the bellows did. */
    private void judgePumping(Probes probes, Probes.Move move) {
        double fullScalePa = rig.differential().calibration().fullScalePa();
        double apartPa =
                move.to().channel(PistonStation.DIFFERENCE) - move.from().channel(PistonStation.DIFFERENCE);
        double telling = Math.min(fullScalePa / 2, Math.max(move.from().pressurePa() / 100, -move.risePa() / 2));
        if (move.from().pressurePa() < LEAST_PA && probes.noiseBandPa() > 0) {
            pumped = true;
            sheet.accept(Check.skipped(
                    Check.part(Valve.VACUUM), "The rig holds no gas. Run this again, now that it is filled."));
        } else if (move.from().pressurePa() >= LEAST_PA && Math.abs(apartPa) > telling) {
            sheet.accept(Check.fail(
                    Check.part(apartPa > 0 ? Valve.VARIABLE : Valve.REFERENCE),
                    "Its volume kept its gas while the other was pumped. Inspect this valve, its driver and its air."));
            probes.giveUp();
        } else {
            pumped = probes.judge(Valve.VACUUM, move, -Math.max(0.5, move.from().pressurePa() / 100), "the pump");
            if (pumped) {
                Stream.of(Valve.VARIABLE, Valve.REFERENCE)
                        .forEach(valve ->
                                sheet.accept(Check.pass(Check.part(valve), "Its volume follows the manifold.")));
            }
        }
    }

    private Step<Set<Valve>> refill(Probes probes, double pressurePa) {
        return new Step<>(JOINED, from -> {
            var filler = new Filler(
                    pressurePa, config.rig().maxPressurePa(), config.gauge().responseS());
            probes.follow(filler::valvesAt);
            return (sample, elapsedS) -> {
                try {
                    if (pumped && !filler.isDone(sample, elapsedS)) {
                        return false;
                    }
                } catch (FaultException stuck) {
                    // It is judged below, and need not latch.
                }
                probes.followSteps();
                if (pumped) {
                    probes.judge(Valve.FILL, new Probes.Move(from, sample), pressurePa / 200, "the gas supply");
                }
                return true;
            };
        });
    }
}
