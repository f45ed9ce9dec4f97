package org.flowverifier.metrology.rateofrise.internal;

/**
 * Wander: the random, correlated fluctuation of a flow about its mean.
 *
 * @param rmsMolPerS the standard deviation of the flow
 * @param correlationS the correlation time of the fluctuation
 * @param growthMol2PerS the growth rate of the amount's variance, which is twice the flow's variance times the
 *     correlation time
 * @param slopeMolPerS the resulting standard uncertainty of a fitted slope, as an estimate of the mean flow
 * @param seen whether the wander is significant against the gauge's noise. If not, the figures describe what that noise
 *     could hide
 */
public record Wander(double rmsMolPerS, double correlationS, double growthMol2PerS, double slopeMolPerS, boolean seen) {
    /**
     * The standard uncertainty of the mean flow, when it is measured from the gas collected over the given duration.
     */
    public double ofMeanMolPerS(double durationS) {
        return Math.sqrt(growthMol2PerS / durationS);
    }

    Wander unseen() {
        return new Wander(rmsMolPerS, correlationS, growthMol2PerS, slopeMolPerS, false);
    }

    /** The standard deviation of the flow when it is averaged over the given duration. */
    double rmsOver(double durationS) {
        return rmsMolPerS / Math.sqrt(1 + durationS / (2 * correlationS));
    }
}
