package org.flowverifier.metrology.gas;

import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flowverifier.metrology.gas.ResidualTerm.Isotherm;

/** An equation of state explicit in the Helmholtz energy. It uses the gas constant that it was fitted with. */
final class HelmholtzEquation {
    private static final int MAX_ITERATIONS = 200;
    private static final double NEARLY_IDEAL = 0.05;

    private final double molarMassKgPerMol;
    private final double gasConstant;
    private final double reducingK;
    private final double reducingMolPerM3;
    private final double idealLog;
    private final double[][] idealPowers;
    private final double[][] idealExponentials;
    // Each kind of term has its own array, because calls through an interface are slow with the JIT compiler that the
    // service uses.
    private final ResidualTerm.Power[] powers;
    private final ResidualTerm.Bell[] bells;
    private final int highestPower;
    private final CriticalTerm[] criticalTerms;

    HelmholtzEquation(GasData data) {
        double[] constants = data.row("constants");
        molarMassKgPerMol = constants[0];
        gasConstant = constants[1];
        reducingK = constants[2];
        reducingMolPerM3 = constants[3];
        idealLog = data.row("ideal-log")[0];
        idealPowers = data.rows("ideal-power").toArray(double[][]::new);
        idealExponentials = data.rows("ideal-exponential").toArray(double[][]::new);
        powers = data.rows("power").stream()
                .map(r -> new ResidualTerm.Power(r[0], (int) r[1], r[2], r[3], (int) r[4], r[5]))
                .toArray(ResidualTerm.Power[]::new);
        bells = data.rows("bell").stream()
                .map(r -> new ResidualTerm.Bell(r[0], (int) r[1], r[2], r[3], r[4], r[5], r[6], r[7]))
                .toArray(ResidualTerm.Bell[]::new);
        highestPower = IntStream.concat(
                        Stream.of(powers).mapToInt(term -> Math.max(term.d(), term.l())),
                        Stream.of(bells).mapToInt(term -> Math.max(term.d(), 2)))
                .max()
                .orElseThrow();
        criticalTerms = data.rows("critical").stream()
                .map(r -> new CriticalTerm(r[0], r[1], r[2], r[3], r[4], r[5], r[6], r[7]))
                .toArray(CriticalTerm[]::new);
    }

    double molarMassKgPerMol() {
        return molarMassKgPerMol;
    }

    double gasConstantJPerMolK() {
        return gasConstant;
    }

    GasState atDensity(double densityMolPerM3, double temperatureK) {
        double tau = reducingK / temperatureK;
        return state(densityMolPerM3, temperatureK, residual(densityMolPerM3, tau, temperatureFactors(tau)));
    }

    /**
     * Finds the gas-phase density by Newton's method. The root is kept bracketed, because isotherms are flat near the
     * critical point.
     */
    Optional<GasState> atPressure(double pressurePa, double temperatureK) {
        double tau = reducingK / temperatureK;
        Isotherm factors = temperatureFactors(tau);
        double idealDensity = pressurePa / (gasConstant * temperatureK);
        double density = firstGuess(idealDensity, factors);
        double low = Math.min(0, 2 * idealDensity);
        double high = 8 * reducingMolPerM3;
        for (int i = 0; i < MAX_ITERATIONS; i++) {
            Derivatives sums = residual(density, tau, factors);
            double excess = density * sums.compressibility() - idealDensity;
            if (Math.abs(excess) <= 1e-13 * Math.abs(idealDensity) && sums.stiffness() > 0) {
                return Optional.of(state(density, temperatureK, sums));
            }
            if (excess > 0) {
                high = density;
            } else {
                low = density;
            }
            double next = density - excess / sums.stiffness();
            density = next > low && next < high ? next : (low + high) / 2;
        }
        return Optional.empty();
    }

    /** For a nearly ideal gas, a first guess from the second virial coefficient leaves only one Newton step to take. */
    private double firstGuess(double idealMolPerM3, Isotherm factors) {
        double virial = 0;
        for (int i = 0; i < powers.length; i++) {
            virial += powers[i].d() == 1 ? factors.values[i] : 0;
        }
        double departure = virial * idealMolPerM3 / reducingMolPerM3;
        return Math.min(
                Math.abs(departure) < NEARLY_IDEAL
                        ? 2 * idealMolPerM3 / (1 + Math.sqrt(1 + 4 * departure))
                        : idealMolPerM3,
                2 * reducingMolPerM3);
    }

    private Isotherm temperatureFactors(double tau) {
        double logTau = Math.log(tau);
        var factors = new Isotherm(powers.length + bells.length);
        for (int i = 0; i < powers.length; i++) {
            powers[i].ofTemperature(tau, logTau, factors, i);
        }
        for (int i = 0; i < bells.length; i++) {
            bells[i].ofTemperature(tau, logTau, factors, powers.length + i);
        }
        return factors;
    }

    private Derivatives residual(double densityMolPerM3, double tau, Isotherm factors) {
        double delta = densityMolPerM3 / reducingMolPerM3;
        var sums = new Derivatives();
        var dense = new ResidualTerm.Delta(delta, highestPower);
        for (int i = 0; i < powers.length; i++) {
            powers[i].addTo(sums, factors, i, dense);
        }
        for (int i = 0; i < bells.length; i++) {
            bells[i].addTo(sums, factors, powers.length + i, dense);
        }
        for (CriticalTerm term : criticalTerms) {
            term.addTo(sums, delta, tau);
        }
        return sums;
    }

    /** The ideal gas's cv / R. */
    private double idealHeatCapacity(double tau) {
        double sum = idealLog;
        for (double[] term : idealPowers) {
            sum -= term[0] * term[1] * (term[1] - 1) * Math.pow(tau, term[1]);
        }
        for (double[] term : idealExponentials) {
            double x = term[1] * tau;
            double growth = term[3] * Math.exp(x);
            sum -= term[0] * x * x * term[2] * growth / ((term[2] + growth) * (term[2] + growth));
        }
        return sum;
    }

    private GasState state(double densityMolPerM3, double temperatureK, Derivatives sums) {
        return sums.state(
                densityMolPerM3,
                temperatureK,
                gasConstant,
                idealHeatCapacity(reducingK / temperatureK),
                molarMassKgPerMol);
    }
}
