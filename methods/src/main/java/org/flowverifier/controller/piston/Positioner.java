package org.flowverifier.controller.piston;

import org.flowverifier.controller.config.PistonConfig;
import org.flowverifier.controller.loop.Sample;
import org.flowverifier.drivers.PistonDrive;
import org.flowverifier.metrology.piston.Piston;

/** Homes and parks the piston, by its switch and its encoder. {@link PistonStation#checkMotion} notices if it does not follow. */
record Positioner(PistonConfig rig, Piston piston, PistonDrive drive) {
    /** Leaves the piston room to retract when the valves shut and push gas into the bellows. */
    static final double PARK_TURNS = 5.5;
    /** Homing needs one travel at most, and the motor driver's clock may be slow. */
    static final double HOMING_TRAVELS = 1.1;
    /** For the motor to start. */
    static final double HOMING_MARGIN_S = 5;
    /** Parking needs one travel at most, so a piston that takes twice as long is hunting. */
    static final double PARKING_TRAVELS = 2;
    /** For the slow approach at the end. */
    static final double PARKING_MARGIN_S = 30;
    /** Turns a second for each turn that remains. At eight readings a second this does not overshoot. */
    static final double APPROACH_GAIN_PER_S = 2;

    static final String NOT_PARKED =
            "The piston does not come to rest where it is sent. Inspect the encoder and its cable.";

    /** The parked position only has to leave room, so it need not be exact. */
    private static final double PARK_TOLERANCE_TURNS = 0.02;
    /** Slow enough to stop at the switch. */
    private static final double HOMING_TURNS_PER_S = 1;
    /** Of the configured speed limit, because the motor driver's clock may run fast. */
    private static final double SPEED_SHARE = 0.9;

    static double fastestTurnsPerS(PistonConfig rig) {
        return SPEED_SHARE * rig.mechanics().maxTurnsPerS();
    }

    boolean isHome(Sample sample, double elapsedS) {
        return drive.isAtHomeSwitch();
    }

    void seekHome() {
        drive.seekHome(homingTurnsPerS());
    }

    void setHome() {
        drive.stop();
        drive.setHome();
    }

    double homingTimeoutS() {
        return HOMING_MARGIN_S + HOMING_TRAVELS * piston.travelTurns() / homingTurnsPerS();
    }

    /** A piston that arrives after the timeout does not count as parked. */
    boolean isParked(Sample sample, double elapsedS) {
        return Math.abs(PARK_TURNS - drive.turns()) < PARK_TOLERANCE_TURNS && elapsedS <= parkingTimeoutS();
    }

    void approachPark() {
        double fastest = fastestTurnsPerS(rig);
        drive.move(Math.max(-fastest, Math.min(fastest, APPROACH_GAIN_PER_S * (PARK_TURNS - drive.turns()))));
    }

    void standStill() {
        drive.move(0);
    }

    double parkingTimeoutS() {
        return PARKING_MARGIN_S + PARKING_TRAVELS * piston.travelTurns() / fastestTurnsPerS(rig);
    }

    private double homingTurnsPerS() {
        return Math.min(HOMING_TURNS_PER_S, fastestTurnsPerS(rig));
    }
}
