package org.flowverifier.metrology.piston.internal;

/** The names of the terms in the piston method's uncertainty budget. They appear in results, so they are fixed. */
public final class PistonTerms {
    public static final String FIT = "fit";
    public static final String PISTON_DIAMETER = "piston diameter";
    public static final String PITCH = "pitch";
    public static final String ENCODER = "encoder";
    public static final String OIL = "oil";
    public static final String DEAD_VOLUME = "dead volume";
    public static final String GAUGE = "gauge";
    public static final String DIFFERENTIAL_GAUGE = "differential gauge";
    public static final String ZERO_DRIFT = "zero drift";
    public static final String THERMOMETER = "thermometer";
    public static final String TEMPERATURE_DRIFT = "temperature drift";
    public static final String CLOCK = "clock";
    public static final String GAS_PURITY = "gas purity";
    public static final String EQUATION_OF_STATE = "equation of state";
    public static final String OUTGASSING = "outgassing";
    public static final String BLANK = "blank";
    // A budget has these only if a cross-check has found a discrepancy.
    public static final String GAUGE_DRIFT = "gauge drift";
    public static final String RANGE_DIFFERENCE = "range difference";
    public static final String FLOW_CHANGE = "flow change";
    public static final String CONDUCTANCE_CHANGE = "conductance change";

    private PistonTerms() {}

    /** The errors of the gauge and the thermometer cancel out of a conductance. */
    public static String[] cancellingInAConductance() {
        return new String[] {GAUGE, RANGE_DIFFERENCE, THERMOMETER};
    }

    /** The terms that differ from one run to the next. The others are common to all runs on one rig. */
    public static String[] ofTheRun() {
        return new String[] {
            FIT,
            ENCODER,
            DEAD_VOLUME,
            DIFFERENTIAL_GAUGE,
            ZERO_DRIFT,
            OUTGASSING,
            BLANK,
            GAUGE_DRIFT,
            FLOW_CHANGE,
            CONDUCTANCE_CHANGE
        };
    }
}
