package org.flowverifier.metrology.gas;

import org.flowverifier.metrology.units.Constants;

/**
 * A gas's critical point and acentric factor, and the properties that the principle of corresponding states derives
 * from them.
 */
public record CriticalPoint(double temperatureK, double pressurePa, double acentricFactor) {
    private static final double USUAL_ACENTRIC_FACTOR = 0.3;
    private static final double USUAL_BOILING_SHARE = 0.65;
    private static final double WILSON = 5.373;

    /** A rough estimate of the critical point, from the normal boiling point alone. */
    public static CriticalPoint ofBoiling(double boilingK) {
        return new CriticalPoint(
                boilingK / USUAL_BOILING_SHARE,
                Constants.ATMOSPHERE_PA
                        * Math.exp(WILSON * (1 + USUAL_ACENTRIC_FACTOR) * (1 / USUAL_BOILING_SHARE - 1)),
                USUAL_ACENTRIC_FACTOR);
    }

    /**
     * The combining rule for unlike molecules: the geometric mean of their energies, and the arithmetic mean of their
     * sizes.
     */
    CriticalPoint crossedWith(CriticalPoint other) {
        double crossK = Math.sqrt(temperatureK * other.temperatureK);
        double size = (Math.cbrt(temperatureK / pressurePa) + Math.cbrt(other.temperatureK / other.pressurePa)) / 2;
        return new CriticalPoint(crossK, crossK / (size * size * size), (acentricFactor + other.acentricFactor) / 2);
    }

    /** R Tc / Pc, the characteristic size of a second virial coefficient. */
    double volumeM3PerMol() {
        return Constants.GAS_CONSTANT_J_PER_MOL_K * temperatureK / pressurePa;
    }

    /** Tsonopoulos's correlation (1974), without its polar term. */
    double secondVirialM3PerMol(double atK) {
        double x = temperatureK / atK;
        double x8 = Math.pow(x, 8);
        return volumeM3PerMol()
                * (0.1445
                        - x * (0.330 + x * (0.1385 + 0.0121 * x))
                        - 0.000607 * x8
                        + acentricFactor * (0.0637 + x * x * (0.331 - 0.423 * x) - 0.008 * x8));
    }

    /** Lucas's correlation for the dilute gas. Its constants are for micropoise, bar and g/mol. */
    double viscosityPaS(double molarMassKgPerMol, double atK) {
        double reduced = atK / temperatureK;
        double scale = 0.176
                * Math.pow(
                        temperatureK / (Math.pow(1e3 * molarMassKgPerMol, 3) * Math.pow(pressurePa / 1e5, 4)), 1.0 / 6);
        return 1e-7
                * (0.807 * Math.pow(reduced, 0.618)
                        - 0.357 * Math.exp(-0.449 * reduced)
                        + 0.340 * Math.exp(-4.058 * reduced)
                        + 0.018)
                / scale;
    }

    /** Wilson's correlation for the vapour pressure. */
    double vapourPressurePa(double atK) {
        return pressurePa * Math.exp(WILSON * (1 + acentricFactor) * (1 - temperatureK / atK));
    }
}
