package org.flowverifier.metrology.rotameter;

import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.Words;

/** A rotameter's float. */
public record Bob(double massKg, double densityKgPerM3) {
    private static final double GRAVITY_M_PER_S2 = 9.80665;

    /** The paper's viscosity parameter N, a Reynolds number based on the float's weight in the liquid. */
    public double viscosityParameter(Liquid liquid) {
        return Math.sqrt(weightN(liquid) * liquid.densityKgPerM3()) / liquid.viscosityPaS();
    }

    /**
     * The factor sqrt(F / density) that converts the flow parameter to a flow, where F is the float's weight in the
     * liquid.
     */
    double scaleM2PerS(Liquid liquid) {
        return Math.sqrt(weightN(liquid) / liquid.densityKgPerM3());
    }

    private double weightN(Liquid liquid) {
        if (!(liquid.densityKgPerM3() < densityKgPerM3)) {
            throw new InputException(Words.format(
                    "The float, at %s g/cm3, does not sink in a liquid of %s g/cm3. Check both densities.",
                    Words.digits(densityKgPerM3 / 1e3, 4), Words.digits(liquid.densityKgPerM3() / 1e3, 4)));
        }
        return GRAVITY_M_PER_S2 * massKg * (1 - liquid.densityKgPerM3() / densityKgPerM3);
    }
}
