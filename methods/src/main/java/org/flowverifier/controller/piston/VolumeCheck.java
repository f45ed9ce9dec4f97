package org.flowverifier.controller.piston;

import org.flowverifier.controller.config.PistonConfig;
import org.flowverifier.controller.loop.Sample;
import org.flowverifier.drivers.PistonDrive;

/**
 * Changes the piston's speed for a few seconds after a stroke. The pressure's response gives the volume that the piston acts on,
 * which shows whether the bellows was shut off. The piston never reverses, so backlash plays no part.
 */
record VolumeCheck(PistonConfig rig, PistonDrive drive) {
    /** About thirty readings, which is enough to fit. */
    static final double BASE_S = 4;
    /** Makes the differential gauge's lag small beside the whole check. */
    static final int RESPONSE_TIMES = 10;
    /** Of the differential gauge's range. The check stops well short of saturating it. */
    static final double RANGE_SHARE = 0.5;
    /** How far the piston gets ahead of the leak. It fits in the travel that a stroke leaves over. */
    private static final double LEAD_TURNS = 0.3;

    double durationS() {
        return BASE_S + RESPONSE_TIMES * rig.differential().responseS();
    }

    boolean isAtPressureLimit(Sample sample, double elapsedS) {
        return Math.abs(sample.channel(PistonStation.DIFFERENCE))
                > RANGE_SHARE * rig.differential().calibration().fullScalePa();
    }

    /** Goes faster than the stroke did. After a fast stroke, standing still is change enough. */
    void move(double strokeTurnsPerS) {
        double leadTurnsPerS = LEAD_TURNS / durationS();
        double leakTurnsPerS = Math.max(0, strokeTurnsPerS);
        drive.move(leakTurnsPerS > leadTurnsPerS / 2 ? 0 : leakTurnsPerS + leadTurnsPerS);
    }
}
