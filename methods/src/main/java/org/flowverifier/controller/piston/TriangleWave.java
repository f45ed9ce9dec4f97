package org.flowverifier.controller.piston;

import org.flowverifier.controller.config.PistonConfig;
import org.flowverifier.controller.loop.Sample;
import org.flowverifier.drivers.PistonDrive;
import org.flowverifier.metrology.piston.Piston;

/** Moves the piston in and out against the shut bellows. The pressure's response gives the dead volume. */
final class TriangleWave {
    /** Gives six whole cycles to fit, with one leg to spare. */
    static final int LEGS = 13;
    /** Slow enough for the gas to stay at the wall's temperature. */
    private static final double LEG_S = 15;
    /** Three times the planned time, because the speed limit may stretch each leg. */
    static final double TIMEOUT_S = 3 * LEGS * LEG_S;
    /** At a low pressure the gauge's range would allow more than the piston's travel does. */
    private static final double LONGEST_LEG_TURNS = 8;
    /** Of the differential gauge's range. It leaves room for overshoot at each reversal. */
    private static final double RANGE_SHARE = 0.6;

    private static final int INWARD = 1;
    private static final int OUTWARD = -1;

    private final PistonConfig rig;
    private final Piston piston;
    private final PistonDrive drive;
    private final double limitPa;
    private double legTurns;
    private double legStartTurns;
    private int direction;
    private int legs;

    TriangleWave(PistonConfig rig, Piston piston, PistonDrive drive) {
        this.rig = rig;
        this.piston = piston;
        this.drive = drive;
        limitPa = RANGE_SHARE * rig.differential().calibration().fullScalePa();
    }

    /** Each leg is as long as the gauge's range allows. The first one lowers a positive difference, if there is room to retract. */
    void begin(Sample entry) {
        legTurns = Math.min(LONGEST_LEG_TURNS, limitPa / entry.pressurePa() * piston.volumeM3(0) / piston.m3PerTurn());
        direction =
                entry.channel(PistonStation.DIFFERENCE) > 0 && legTurns < Positioner.PARK_TURNS / 2 ? OUTWARD : INWARD;
        legStartTurns = drive.turns();
        legs = 0;
    }

    /** Takes each reading, and reverses at the end of a leg. */
    boolean isComplete(Sample sample, double elapsedS) {
        if (direction * (drive.turns() - legStartTurns) >= legTurns
                || direction * sample.channel(PistonStation.DIFFERENCE) > limitPa) {
            legs++;
            direction = -direction;
            legStartTurns = drive.turns();
        }
        return legs >= LEGS;
    }

    void move() {
        drive.move(direction * Math.min(Positioner.fastestTurnsPerS(rig), legTurns / LEG_S));
    }
}
