package org.flowverifier.metrology.rateofrise;

/**
 * One fill of the vessel.
 *
 * @param startS when gas began to enter
 * @param startPa the pressure at that time
 * @param readings readings with the inlet open; those within the transient are left out by the estimator
 * @param chosen whether the user selected these readings, in which case none is left out
 */
public record Fill(double startS, double startPa, Trace readings, boolean chosen) {
    public Fill(double startS, double startPa, Trace readings) {
        this(startS, startPa, readings, false);
    }
}
