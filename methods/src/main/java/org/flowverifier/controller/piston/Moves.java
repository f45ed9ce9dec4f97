package org.flowverifier.controller.piston;

import java.util.function.DoubleSupplier;
import org.flowverifier.controller.config.PistonConfig;
import org.flowverifier.controller.loop.FaultException;
import org.flowverifier.controller.loop.Sample;
import org.flowverifier.controller.procedure.Steps;
import org.flowverifier.controller.procedure.Steps.Step;
import org.flowverifier.drivers.PistonDrive;
import org.flowverifier.metrology.piston.Piston;

/** The steps that move the piston by its encoder alone. A piston that does not follow is caught by its slip. */
record Moves(PistonConfig rig, Piston piston, PistonDrive drive) {
    /** Room to retract into when the valves kick. */
    private static final double PARK_TURNS = 5.5;

    private static final double PARKED_TURNS = 0.02;
    private static final double HOMING_TURNS_PER_S = 1;
    private static final double CHECK_TURNS = 0.3;
    private static final double CHECK_S = 4;
    private static final int TRIANGLE_LEGS = 13;
    private static final double LEG_S = 15;
    private static final double LONGEST_LEG_TURNS = 8;

    Step<PistonStage> home() {
        return new Step<>(PistonStage.HOME, first -> {
            double turnsPerS = Math.min(HOMING_TURNS_PER_S, fastest());
            return (sample, elapsedS) -> {
                if (drive.isAtHomeSwitch()) {
                    drive.stop();
                    drive.setHome();
                    return true;
                } else if (elapsedS > 5 + 1.1 * piston.travelTurns() / turnsPerS) {
                    throw new FaultException(
                            "limit-switch",
                            "The piston has gone its whole travel without reaching the home switch. Inspect the switch and the screw's coupling.");
                }
                drive.seekHome(turnsPerS);
                return false;
            };
        });
    }

    Step<PistonStage> park() {
        return new Step<>(PistonStage.PARK, first -> (sample, elapsedS) -> {
            double leftTurns = PARK_TURNS - drive.turns();
            boolean parked = Math.abs(leftTurns) < PARKED_TURNS;
            if (elapsedS > 30 + 2 * piston.travelTurns() / fastest()) {
                throw new FaultException(
                        "encoder",
                        "The piston does not come to rest where it is sent. Inspect the encoder and its cable.");
            }
            drive.move(parked ? 0 : Math.max(-fastest(), Math.min(fastest(), 2 * leftTurns)));
            return parked;
        });
    }

    /** Gets ahead of the leak, or for a fast one stands still. It never turns back, so backlash plays no part. */
    Step<PistonStage> volumeCheck(DoubleSupplier strokeTurnsPerS) {
        return new Step<>(PistonStage.VOLUME_CHECK, first -> {
            double durationS = CHECK_S + 10 * rig.differential().responseS();
            double apartTurnsPerS = CHECK_TURNS / durationS;
            double leakTurnsPerS = Math.max(0, strokeTurnsPerS.getAsDouble());
            double turnsPerS = leakTurnsPerS > apartTurnsPerS / 2 ? 0 : leakTurnsPerS + apartTurnsPerS;
            double reachPa = 0.5 * rig.differential().calibration().fullScalePa();
            return (sample, elapsedS) -> {
                boolean done = elapsedS >= durationS || Math.abs(sample.channel(PistonStation.DIFFERENCE)) > reachPa;
                drive.move(done ? 0 : turnsPerS);
                return done;
            };
        });
    }

    /** Each leg is as long as the differential gauge's range allows. */
    Step<PistonStage> triangle() {
        return new Step<>(PistonStage.TRIANGLE, first -> {
            double reachPa = 0.6 * rig.differential().calibration().fullScalePa();
            double legTurns =
                    Math.min(LONGEST_LEG_TURNS, reachPa / first.pressurePa() * piston.volumeM3(0) / piston.m3PerTurn());
            return new Steps.Action() {
                private int legs;
                private int way = first.channel(PistonStation.DIFFERENCE) > 0 && legTurns < PARK_TURNS / 2 ? -1 : 1;
                private double fromTurns = drive.turns();

                @Override
                public boolean isDone(Sample sample, double elapsedS) {
                    if (way * (drive.turns() - fromTurns) >= legTurns
                            || way * sample.channel(PistonStation.DIFFERENCE) > reachPa) {
                        legs++;
                        way = -way;
                        fromTurns = drive.turns();
                    }
                    boolean done = legs >= TRIANGLE_LEGS || elapsedS > 3 * TRIANGLE_LEGS * LEG_S;
                    drive.move(done ? 0 : way * Math.min(fastest(), legTurns / LEG_S));
                    return done;
                }
            };
        });
    }

    /** The chip's clock may run fast. */
    private double fastest() {
        return 0.9 * rig.mechanics().maxTurnsPerS();
    }
}
