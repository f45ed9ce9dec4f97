package org.flowverifier.controller.piston;

import java.util.Optional;
import java.util.function.Consumer;
import org.flowverifier.controller.config.PistonConfig;
import org.flowverifier.controller.loop.FaultException;
import org.flowverifier.controller.loop.Sample;
import org.flowverifier.controller.procedure.Steps;
import org.flowverifier.drivers.PistonDrive;
import org.flowverifier.metrology.Words;

/** Moves the piston by a number of turns, inward if positive, and stops at a switch or the end of its travel. */
final class Jog implements Steps.Action {
    /** In place of a number of turns: go outward until the home switch opens. */
    static final double HOME = Double.NEGATIVE_INFINITY;

    /** Slow enough to stop at a switch. */
    private static final double TURNS_PER_S = 1;
    /** A move is complete when less than this remains. */
    private static final double NEAR_TURNS = 0.01;
    /** Added to the time for the whole travel, for the start and the slow approach. */
    private static final double TIMEOUT_MARGIN_S = 10;

    private final PistonStation station;
    private final PistonDrive drive;
    private final PistonDrive.Mechanics mechanics;
    private final double fastestTurnsPerS;
    private final double turns;
    private final Consumer<String> stoppedShort;
    private double fromTurns = Double.NaN;

    Jog(PistonStation station, PistonConfig rig, double turns, Consumer<String> stoppedShort) {
        this.station = station;
        this.turns = turns;
        this.stoppedShort = stoppedShort;
        drive = station.drive;
        mechanics = rig.mechanics();
        fastestTurnsPerS = Math.min(TURNS_PER_S, Positioner.fastestTurnsPerS(rig));
    }

    @Override
    public boolean isDone(Sample sample, double elapsedS) {
        if (Double.isNaN(fromTurns)) {
            fromTurns = drive.turns();
            drive.forgetSlip();
        }
        double goneTurns = drive.turns() - fromTurns;
        double leftTurns = Math.signum(turns) * (turns - goneTurns);

        Optional<String> end = end();
        if (leftTurns < NEAR_TURNS || end.isPresent()) {
            drive.stop();
            if (turns < 0 && drive.isAtHomeSwitch() && station.needsHoming()) {
                drive.setHome();
            }
            end.filter(unused -> turns != HOME)
                    .ifPresent(place -> stoppedShort.accept(
                            Words.format("The piston stopped at %s, after %.2f turns.", place, goneTurns)));
            return true;
        } else if (elapsedS
                > TIMEOUT_MARGIN_S + Positioner.HOMING_TRAVELS * mechanics.travelTurns() / fastestTurnsPerS) {
            throw new FaultException(
                    "limit-switch",
                    "The piston has gone its whole travel without reaching a switch. Inspect the switches and the screw's coupling.");
        }
        // An open inner switch is no fault at the start of a move, so that the piston can back away from it.
        if (!drive.isAtFarSwitch()
                || Math.abs(goneTurns) > PistonStation.LARGEST_SLIP_TURNS
                || Math.abs(drive.slipTurns()) > PistonStation.LARGEST_SLIP_TURNS) {
            station.checkMotion(true, false, PistonStation.LARGEST_SLIP_TURNS);
        }
        double speed = Math.min(fastestTurnsPerS, Positioner.APPROACH_GAIN_PER_S * leftTurns);
        if (turns < 0 && station.needsHoming()) {
            // Before homing, the encoder's count does not say where the end is.
            drive.seekHome(speed);
        } else {
            drive.move(Math.copySign(speed, turns));
        }
        return false;
    }

    private Optional<String> end() {
        double marginTurns = PistonDrive.END_MARGIN_TURNS + NEAR_TURNS;
        if (turns > 0 ? drive.isAtFarSwitch() : drive.isAtHomeSwitch()) {
            return Optional.of(turns > 0 ? "its inner switch" : "its home switch");
        }
        boolean atEnd = turns > 0
                ? drive.turns() > mechanics.travelTurns() - marginTurns
                : !station.needsHoming() && drive.turns() < marginTurns;
        return atEnd ? Optional.of("the end of its travel") : Optional.empty();
    }
}
