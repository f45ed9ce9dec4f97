package org.flowverifier.metrology.uncertainty;

import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.units.Quantity;

/** A value, its standard uncertainty in the same unit, and the degrees of freedom of that uncertainty. */
public record Estimate(double value, double standardUncertainty, double degreesOfFreedom) {
    /** An estimate with infinite degrees of freedom, such as one taken from a certificate. */
    public static Estimate of(double value, double standardUncertainty) {
        return new Estimate(value, standardUncertainty, Double.POSITIVE_INFINITY);
    }

    public static Estimate of(Quantity quantity) {
        return of(quantity.value(), quantity.standardUncertainty());
    }

    public String concise() {
        return Words.concise(value, standardUncertainty);
    }

    public double relativeUncertainty() {
        return standardUncertainty / Math.abs(value);
    }

    public Estimate times(double factor) {
        return new Estimate(value * factor, standardUncertainty * Math.abs(factor), degreesOfFreedom);
    }
}
