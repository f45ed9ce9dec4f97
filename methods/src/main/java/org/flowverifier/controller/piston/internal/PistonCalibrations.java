package org.flowverifier.controller.piston.internal;

/** The names under which the piston's calibrations are stored. They are in users' journals, so they are fixed. */
public final class PistonCalibrations {
    public static final String DEAD_VOLUME = "dead-volume";
    public static final String DEAD_VOLUME_AT_OIL_PRESSURE = "dead-volume-at-oil-pressure";
    public static final String COMPLIANCE = "bellows-compliance";
    public static final String OUTGASSING = "outgassing";
    public static final String ZERO_DRIFT = "zero-drift";
    public static final String CONDUCTANCE = "conductance";

    private PistonCalibrations() {}
}
