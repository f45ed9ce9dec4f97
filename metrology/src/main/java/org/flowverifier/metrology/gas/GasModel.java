package org.flowverifier.metrology.gas;

import java.util.List;
import java.util.Optional;

/** The source of a gas's properties. {@link Gas} enforces its limits. */
interface GasModel {
    /** The permitted temperatures and pressures. Above {@code statedK} the model is extrapolated. */
    record Range(double lowestK, double highestK, double statedK, double highestPa) {}

    double molarMassKgPerMol();

    Range range();

    CriticalPoint criticalPoint();

    GasState atDensity(double densityMolPerM3, double temperatureK);

    Optional<GasState> atPressure(double pressurePa, double temperatureK);

    /** Infinite above the critical temperature. */
    double saturationPressurePa(double temperatureK);

    double conductivityWPerMK(double pressurePa, double temperatureK);

    double viscosityPaS(double pressurePa, double temperatureK);

    /** The relative standard uncertainty of the thermal conductivity. */
    double conductivityUncertainty();

    /** The relative standard uncertainty of the ideal gas's cp. */
    double heatCapacityUncertainty();

    /** The relative standard uncertainty of d(density)/dP. */
    double densitySlopeUncertainty(GasState state);

    /** Clauses that name what is estimated or extrapolated at this state. */
    List<String> caveats(GasState state);
}
