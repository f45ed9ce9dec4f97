package org.flowverifier.metrology.gas;

import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.flowverifier.metrology.units.Constants;

/** A gas modelled by its virial series, Z = 1 + B rho + C rho². The model is valid only while B rho is small. */
abstract class VirialModel implements GasModel {
    static final double GAS_CONSTANT = Constants.GAS_CONSTANT_J_PER_MOL_K;
    private static final double LARGEST_TERM = 0.1;
    private static final double STEP_K = 0.5;

    abstract double secondM3PerMol(double temperatureK);

    abstract double secondUncertaintyM3PerMol(double temperatureK);

    /** The third virial coefficient, or 0 if it is not known. */
    abstract double thirdM6PerMol2(double temperatureK);

    abstract double idealCpJPerMolK(double temperatureK);

    @Override
    public GasState atDensity(double density, double temperatureK) {
        double[] b = withDerivatives(this::secondM3PerMol, temperatureK);
        double[] c = withDerivatives(this::thirdM6PerMol2, temperatureK);
        var sums = new Derivatives();
        sums.delta = (b[0] + c[0] * density) * density;
        sums.deltaDelta = c[0] * density * density;
        sums.deltaTau = -(b[1] + c[1] * density) * density;
        sums.tauTau = (2 * b[1] + b[2] + (c[1] + c[2] / 2) * density) * density;
        return sums.state(
                density,
                temperatureK,
                GAS_CONSTANT,
                idealCpJPerMolK(temperatureK) / GAS_CONSTANT - 1,
                molarMassKgPerMol());
    }

    @Override
    public Optional<GasState> atPressure(double pressurePa, double temperatureK) {
        double ideal = pressurePa / (GAS_CONSTANT * temperatureK);
        double b = secondM3PerMol(temperatureK);
        double c = thirdM6PerMol2(temperatureK);
        if (Math.abs(ideal) * Math.max(Math.abs(b), 0.15 * criticalPoint().volumeM3PerMol()) > LARGEST_TERM) {
            return Optional.empty();
        }
        double density = ideal;
        for (int step = 0; step < 6; step++) {
            density -=
                    (density * (1 + density * (b + c * density)) - ideal) / (1 + density * (2 * b + 3 * c * density));
        }
        return Optional.of(atDensity(density, temperatureK));
    }

    /** The third virial coefficient is seldom known, so its typical size is taken as its uncertainty. */
    @Override
    public double densitySlopeUncertainty(GasState state) {
        double density = state.densityMolPerM3();
        double thirdM6PerMol2 = 0.04 * Math.pow(criticalPoint().volumeM3PerMol(), 2);
        return Math.hypot(
                2 * secondUncertaintyM3PerMol(state.temperatureK()) * density, 3 * thirdM6PerMol2 * density * density);
    }

    /** The value, T times its slope, and T² times its curvature. */
    private static double[] withDerivatives(DoubleUnaryOperator coefficient, double temperatureK) {
        double below = coefficient.applyAsDouble(temperatureK - STEP_K);
        double here = coefficient.applyAsDouble(temperatureK);
        double above = coefficient.applyAsDouble(temperatureK + STEP_K);
        double steps = temperatureK / STEP_K;
        return new double[] {here, (above - below) / 2 * steps, (above - 2 * here + below) * steps * steps};
    }
}
