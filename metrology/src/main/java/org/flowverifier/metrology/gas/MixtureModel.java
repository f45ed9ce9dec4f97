package org.flowverifier.metrology.gas;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;

/**
 * A mixture, modelled from each component's second virial coefficient, with corresponding states for the unlike pairs.
 */
final class MixtureModel extends VirialModel {
    private static final double CROSS_SHARE = 0.15;
    private static final double MIN_CROSS_SHARE = 0.03;
    private static final double MIXING_RULE_SHARE = 0.05;
    /** A density so low that only the second virial coefficient matters. */
    private static final double DILUTE_MOL_PER_M3 = 0.1;

    private final List<GasModel> gases;
    private final double[] shares;
    private final List<CriticalPoint> criticalPoints;
    private final CriticalPoint meanPoint;
    private final Range range;

    /** The shares are mole fractions, and add up to 1. */
    MixtureModel(List<GasModel> gases, double[] shares) {
        this.gases = gases;
        this.shares = shares.clone();
        criticalPoints = gases.stream().map(GasModel::criticalPoint).toList();
        meanPoint = new CriticalPoint(
                mean(i -> criticalPoints.get(i).temperatureK()),
                mean(i -> criticalPoints.get(i).pressurePa()),
                mean(i -> criticalPoints.get(i).acentricFactor()));
        range = gases.stream()
                .map(GasModel::range)
                .reduce((a, b) -> new Range(
                        Math.max(a.lowestK(), b.lowestK()),
                        Math.min(a.highestK(), b.highestK()),
                        Math.min(a.statedK(), b.statedK()),
                        Math.min(a.highestPa(), b.highestPa())))
                .orElseThrow();
    }

    @Override
    double secondM3PerMol(double temperatureK) {
        return mean(i -> mean(j -> i == j
                ? (dilute(i, temperatureK).compressibility() - 1) / DILUTE_MOL_PER_M3
                : cross(i, j).secondVirialM3PerMol(temperatureK)));
    }

    @Override
    double secondUncertaintyM3PerMol(double temperatureK) {
        return mean(i -> mean(j -> i == j
                ? ownUncertaintyM3PerMol(i, temperatureK)
                : Math.hypot(
                        CROSS_SHARE * cross(i, j).secondVirialM3PerMol(temperatureK),
                        MIN_CROSS_SHARE * cross(i, j).volumeM3PerMol())));
    }

    @Override
    double thirdM6PerMol2(double temperatureK) {
        return 0;
    }

    @Override
    double idealCpJPerMolK(double temperatureK) {
        return mean(i -> gases.get(i).atDensity(0, temperatureK).cpJPerMolK());
    }

    @Override
    public double molarMassKgPerMol() {
        return mean(i -> gases.get(i).molarMassKgPerMol());
    }

    @Override
    public Range range() {
        return range;
    }

    @Override
    public CriticalPoint criticalPoint() {
        return meanPoint;
    }

    /** The dew point, by Raoult's law. */
    @Override
    public double saturationPressurePa(double temperatureK) {
        return 1 / mean(i -> 1 / gases.get(i).saturationPressurePa(temperatureK));
    }

    @Override
    public double conductivityWPerMK(double pressurePa, double temperatureK) {
        return mixed(gas -> gas.conductivityWPerMK(0, temperatureK), temperatureK);
    }

    @Override
    public double viscosityPaS(double pressurePa, double temperatureK) {
        return mixed(gas -> gas.viscosityPaS(0, temperatureK), temperatureK);
    }

    @Override
    public double conductivityUncertainty() {
        return Math.hypot(MIXING_RULE_SHARE, mean(i -> gases.get(i).conductivityUncertainty()));
    }

    @Override
    public double heatCapacityUncertainty() {
        return mean(i -> gases.get(i).heatCapacityUncertainty() * dilute(i, 300).cpJPerMolK()) / idealCpJPerMolK(300);
    }

    @Override
    public List<String> caveats(GasState state) {
        return List.of(
                "the non-ideality, conductivity and viscosity are estimated by mixing rules, which widens the uncertainty; the composition is taken as exact");
    }

    /** Wilke's mixing rule for viscosity, which Mason and Saxena extended to conductivity. */
    private double mixed(ToDoubleFunction<GasModel> property, double temperatureK) {
        double[] viscosities = gases.stream()
                .mapToDouble(gas -> gas.viscosityPaS(0, temperatureK))
                .toArray();
        return mean(i -> property.applyAsDouble(gases.get(i))
                / mean(j -> {
                    double masses =
                            gases.get(i).molarMassKgPerMol() / gases.get(j).molarMassKgPerMol();
                    return Math.pow(1 + Math.sqrt(viscosities[i] / viscosities[j] / Math.sqrt(masses)), 2)
                            / Math.sqrt(8 * (1 + masses));
                }));
    }

    private double ownUncertaintyM3PerMol(int gas, double temperatureK) {
        double density = 100 * DILUTE_MOL_PER_M3;
        return gases.get(gas).densitySlopeUncertainty(gases.get(gas).atDensity(density, temperatureK)) / (2 * density);
    }

    private GasState dilute(int gas, double temperatureK) {
        return gases.get(gas).atDensity(DILUTE_MOL_PER_M3, temperatureK);
    }

    private CriticalPoint cross(int one, int other) {
        return criticalPoints.get(one).crossedWith(criticalPoints.get(other));
    }

    private double mean(IntToDoubleFunction value) {
        double sum = 0;
        for (int i = 0; i < shares.length; i++) {
            sum += shares[i] * value.applyAsDouble(i);
        }
        return sum;
    }
}
