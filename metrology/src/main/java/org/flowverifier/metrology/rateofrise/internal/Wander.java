package org.flowverifier.metrology.rateofrise.internal;

/**
 * How a flow moves about its mean.
 *
 * @param rmsMolPerS its standard deviation
 * @param correlationS how long a departure lasts
 * @param growthMol2PerS how fast the variance of the amount grows: twice the flow's variance times the correlation time
 * @param slopeMolPerS the standard uncertainty that it gives to a line's slope, as a measure of the mean flow
 * @param seen whether it stands clear of the gauge's noise. If not, the figures are what that noise could hide
 */
public record Wander(double rmsMolPerS, double correlationS, double growthMol2PerS, double slopeMolPerS, boolean seen) {
    /** The standard uncertainty of the mean flow, from the gas that comes in so long. */
    public double ofMeanMolPerS(double durationS) {
        return Math.sqrt(growthMol2PerS / durationS);
    }

    Wander unseen() {
        return new Wander(rmsMolPerS, correlationS, growthMol2PerS, slopeMolPerS, false);
    }

    /** The standard deviation of the flow's means over so long. */
    double rmsOver(double durationS) {
        return rmsMolPerS / Math.sqrt(1 + durationS / (2 * correlationS));
    }
}
