package org.flowverifier.metrology.mfc;

/** The permitted error of an MFC: a fraction of its setpoint plus a fraction of its full scale. */
public record Tolerance(double ofReading, double ofFullScale) {
    /** The tolerance as a fraction of the setpoint. The setpoint is given as a fraction of full scale. */
    public double at(double setpoint) {
        return ofReading + ofFullScale / setpoint;
    }
}
