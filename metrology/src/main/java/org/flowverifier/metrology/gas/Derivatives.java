package org.flowverifier.metrology.gas;

/**
 * The derivatives of the residual Helmholtz energy, summed over its terms. Each is multiplied by delta or tau to the
 * power of its order.
 */
final class Derivatives {
    double delta;
    double deltaDelta;
    double deltaTau;
    double tauTau;

    /**
     * Adds a term whose density factor is delta^power exp(f). The slope is delta f', and the curvature is delta^2 f''.
     */
    void add(ResidualTerm.Isotherm isotherm, int index, double dense, double power, double slope, double curvature) {
        double value = isotherm.values[index] * dense;
        double first = power + slope;
        delta += value * first;
        deltaDelta += value * (first * first - power + curvature);
        deltaTau += value * first * isotherm.firsts[index];
        tauTau += value * isotherm.seconds[index];
    }

    double compressibility() {
        return 1 + delta;
    }

    double stiffness() {
        return 1 + 2 * delta + deltaDelta;
    }

    double responsivity() {
        return 1 + delta - deltaTau;
    }

    /** {@code idealHeatCapacity} is the ideal gas's cv / R. */
    GasState state(
            double densityMolPerM3,
            double temperatureK,
            double gasConstant,
            double idealHeatCapacity,
            double molarMassKgPerMol) {
        double rt = gasConstant * temperatureK;
        double cv = gasConstant * (idealHeatCapacity - tauTau);
        double cp = cv + gasConstant * responsivity() * responsivity() / stiffness();
        return new GasState(
                temperatureK,
                densityMolPerM3 * rt * compressibility(),
                densityMolPerM3,
                compressibility(),
                cv,
                cp,
                Math.sqrt(rt / molarMassKgPerMol * stiffness() * cp / cv),
                responsivity(),
                stiffness());
    }
}
