package org.flowverifier.metrology.gas;

import java.util.List;
import java.util.Optional;
import org.flowverifier.metrology.units.Constants;

/** A gas that has a reference equation of state and tables of its transport properties. */
final class ReferenceModel implements GasModel {
    /**
     * Fluorine's equation is published only up to 300 K. Every gas is accepted up to this temperature, with a warning
     * beyond its published range.
     */
    private static final double ALWAYS_SERVED_K = 350;

    private final HelmholtzEquation equation;
    private final TransportTable conductivity;
    private final TransportTable viscosity;
    private final Range range;
    private final double nonIdealityUncertainty;
    private final double conductivityUncertainty;
    private final double criticalK;
    private final double criticalPa;
    private final List<double[]> saturationTerms;

    ReferenceModel(GasData data) {
        equation = new HelmholtzEquation(data);
        conductivity = new TransportTable(data.rows("conductivity"));
        viscosity = new TransportTable(data.rows("viscosity"));
        double[] limits = data.row("range");
        range = new Range(limits[0], Math.max(limits[1], ALWAYS_SERVED_K), limits[1], limits[2]);
        nonIdealityUncertainty = data.row("uncertainty")[0];
        conductivityUncertainty = data.row("uncertainty")[1];
        criticalK = data.row("saturation")[0];
        criticalPa = data.row("saturation")[1];
        saturationTerms = data.rows("saturation-term");
    }

    @Override
    public double molarMassKgPerMol() {
        return equation.molarMassKgPerMol();
    }

    @Override
    public Range range() {
        return range;
    }

    @Override
    public CriticalPoint criticalPoint() {
        return new CriticalPoint(
                criticalK,
                criticalPa,
                Math.max(0, -1 - Math.log10(saturationPressurePa(0.7 * criticalK) / criticalPa)));
    }

    @Override
    public GasState atDensity(double densityMolPerM3, double temperatureK) {
        return equation.atDensity(densityMolPerM3, temperatureK);
    }

    @Override
    public Optional<GasState> atPressure(double pressurePa, double temperatureK) {
        return equation.atPressure(pressurePa, temperatureK);
    }

    @Override
    public double saturationPressurePa(double temperatureK) {
        if (temperatureK >= criticalK) {
            return Double.POSITIVE_INFINITY;
        }
        double sum = 0;
        for (double[] term : saturationTerms) {
            sum += term[0] * Math.pow(1 - temperatureK / criticalK, term[1]);
        }
        return criticalPa * Math.exp(criticalK / temperatureK * sum);
    }

    @Override
    public double conductivityWPerMK(double pressurePa, double temperatureK) {
        return conductivity.at(pressurePa, temperatureK);
    }

    @Override
    public double viscosityPaS(double pressurePa, double temperatureK) {
        return viscosity.at(pressurePa, temperatureK);
    }

    @Override
    public double conductivityUncertainty() {
        return conductivityUncertainty;
    }

    @Override
    public double heatCapacityUncertainty() {
        return 0;
    }

    /**
     * Combines a fraction of the non-ideality with the error of the outdated gas constant that the equation was fitted
     * with.
     */
    @Override
    public double densitySlopeUncertainty(GasState state) {
        return Math.hypot(
                nonIdealityUncertainty * (state.stiffness() - 1),
                equation.gasConstantJPerMolK() / Constants.GAS_CONSTANT_J_PER_MOL_K - 1);
    }

    @Override
    public List<String> caveats(GasState state) {
        boolean covered = conductivity.covers(state.pressurePa(), state.temperatureK())
                && viscosity.covers(state.pressurePa(), state.temperatureK());
        return covered ? List.of() : List.of("the conductivity and viscosity are extrapolated");
    }
}
