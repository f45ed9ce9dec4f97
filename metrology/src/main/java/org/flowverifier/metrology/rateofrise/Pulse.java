package org.flowverifier.metrology.rateofrise;

/**
 * A fill, with the readings of the closed vessel before and after it. Either set of readings may be empty.
 *
 * @param shutS when the inlet shut
 * @param blurS the uncertainty of the opening and closing times, if they were inferred from the pressure; 0 if the
 *     verifier moved the valves itself
 */
public record Pulse(Trace before, Fill fill, double shutS, double blurS, Trace after) {}
