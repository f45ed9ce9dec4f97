package org.flowverifier.metrology.piston.internal;

/**
 * A disagreement that a cross-check has found. The readings do not show which side is right, so the flow is not corrected.
 * Its budget gains a term with a rectangular distribution instead.
 *
 * @param term the term's name, one of {@link PistonTerms}
 * @param boundMolPerS the largest error that the disagreement can have caused in the flow
 * @param message what was seen, and what to inspect
 */
public record Discrepancy(String term, double boundMolPerS, String message) {
    public double standardUncertaintyMolPerS() {
        return boundMolPerS / Math.sqrt(3);
    }
}
