package org.flowverifier.metrology.gas;

import java.util.ArrayList;
import java.util.List;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.units.Constants;
import org.jspecify.annotations.Nullable;

/**
 * A gas or a mixture, with its states, transport properties and limits. Two gases with the same formula are equal. It
 * is thread-safe.
 */
public final class Gas {
    final GasModel model;
    private final String formula;
    private final String name;
    private final boolean polar;

    Gas(String formula, String name, GasModel model, boolean polar) {
        this.polar = polar;
        this.formula = formula;
        this.name = name;
        this.model = model;
    }

    /** A gas defined by the user. It is assumed to be polar. */
    public static Gas of(String formula, GasConstants constants) {
        return of(formula, constants, true);
    }

    /** A gas defined by the user. */
    public static Gas of(String formula, GasConstants constants, boolean polar) {
        return new Gas(formula, "from the config", new EstimatedModel(constants), polar);
    }

    /** Whether the gas, or any component of a mixture, is polar and therefore likely to adsorb on a wall. */
    public boolean isPolar() {
        return polar;
    }

    public String formula() {
        return formula;
    }

    public String name() {
        return name;
    }

    public double molarMassKgPerMol() {
        return model.molarMassKgPerMol();
    }

    /**
     * The state at a pressure and temperature. It throws an {@link InputException} if the gas would condense or the
     * state is outside the range of its equation. A slightly negative pressure, which is a gauge's noise under vacuum,
     * gives a negative density.
     */
    public GasState at(double pressurePa, double temperatureK) {
        GasModel.Range range = model.range();
        if (!(temperatureK >= range.lowestK() && temperatureK <= range.highestK() && pressurePa <= range.highestPa())) {
            throw new InputException(
                    describe(pressurePa, temperatureK) + " is outside its equation of state, which covers "
                            + Words.format(
                                    "%s to %s K, up to %.0f MPa.",
                                    Words.digits(range.lowestK(), 5),
                                    Words.digits(range.highestK(), 5),
                                    range.highestPa() / 1e6));
        }
        double saturationPa = saturationPressurePa(temperatureK);
        if (pressurePa >= saturationPa) {
            throw new InputException(
                    describe(pressurePa, temperatureK) + " would condense. Stay below its saturation pressure, "
                            + Words.digits(saturationPa / 1e3, 4) + " kPa, or raise the temperature.");
        }
        return model.atPressure(pressurePa, temperatureK)
                .orElseThrow(() -> new InputException(describe(pressurePa, temperatureK)
                        + " is too dense for its equation of state. Lower the pressure."));
    }

    /**
     * The state at a density. No limits are checked, because a simulated gas may pass briefly through a supercooled
     * state.
     */
    public GasState atDensity(double densityMolPerM3, double temperatureK) {
        return model.atDensity(densityMolPerM3, temperatureK);
    }

    /** Infinite above the critical temperature. */
    public double saturationPressurePa(double temperatureK) {
        return model.saturationPressurePa(temperatureK);
    }

    public double conductivityWPerMK(GasState state) {
        return model.conductivityWPerMK(state.pressurePa(), state.temperatureK());
    }

    public double viscosityPaS(GasState state) {
        return model.viscosityPaS(state.pressurePa(), state.temperatureK());
    }

    /** Relative standard uncertainty of the conductivity. */
    public double conductivityUncertainty() {
        return model.conductivityUncertainty();
    }

    /** Relative standard uncertainty of d(density)/dP. */
    public double densitySlopeUncertainty(GasState state) {
        return model.densitySlopeUncertainty(state);
    }

    /**
     * Relative standard uncertainty of cp/cv, and hence of the squared speed of sound, that is due to the heat
     * capacity.
     */
    public double heatRatioUncertainty(GasState state) {
        return model.heatCapacityUncertainty() * Constants.GAS_CONSTANT_J_PER_MOL_K / state.cvJPerMolK();
    }

    /** Says which properties at this state are estimated or extrapolated. */
    public List<String> warnings(GasState state) {
        List<String> caveats = new ArrayList<>(model.caveats(state));
        if (state.temperatureK() > model.range().statedK()) {
            caveats.add(
                    0,
                    Words.format(
                            "the equation of state is extrapolated above %.0f K",
                            model.range().statedK()));
        }
        return caveats.stream()
                .map(caveat -> "For " + describe(state.pressurePa(), state.temperatureK()) + ", " + caveat + ".")
                .toList();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Gas gas && gas.formula.equals(formula);
    }

    @Override
    public int hashCode() {
        return formula.hashCode();
    }

    private String describe(double pressurePa, double temperatureK) {
        return formula + " at " + Words.digits(temperatureK, 5) + " K and " + Words.digits(pressurePa / 1e3, 5)
                + " kPa";
    }
}
