package org.flowverifier.metrology.acoustic;

import java.util.List;
import org.flowverifier.metrology.uncertainty.Estimate;

/**
 * One of a tank's modes.
 *
 * @param portShift the fraction by which the ports raise the mode's frequency
 * @param shell the admittance of the shell as a polynomial in pressure, in SI: C, D and E of the paper's Eq. 14
 */
public record Mode(int index, Estimate wavenumberPerM, double portShift, List<Double> shell) {}
