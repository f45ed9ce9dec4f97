package org.flowverifier.metrology.gas;

import java.util.List;
import java.util.Optional;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.units.Constants;

/**
 * The known constants of a gas that has no reference equation. Missing values are estimated.
 *
 * @param virials measured virial coefficients
 * @param virialShare the relative standard uncertainty of B, whether measured or estimated
 * @param cpJPerMolK the ideal gas's heat capacity at 300 K
 * @param cpSlopes the first and second coefficients of cp in powers of T - 300 K
 * @param conductivityWPerMK the thermal conductivity at 300 K. The viscosity is for the same temperature
 */
public record GasConstants(
        double molarMassKgPerMol,
        CriticalPoint criticalPoint,
        List<Virial> virials,
        double virialShare,
        Optional<Estimate> cpJPerMolK,
        List<Double> cpSlopes,
        Optional<Estimate> conductivityWPerMK,
        Optional<Double> viscosityPaS,
        Optional<Boiling> boiling) {
    /** The virial coefficients at one temperature. The third coefficient is 0 if it is not known. */
    public record Virial(double temperatureK, double secondM3PerMol, double thirdM6PerMol2) {}

    /** A point on the curve of vapour pressure. */
    public record Boiling(double temperatureK, double pressurePa) {}

    static GasConstants of(GasData data) {
        Optional<double[]> cp = data.optionalRow("heat-capacity");
        return new GasConstants(
                data.row("molar-mass")[0],
                data.optionalRow("critical-point")
                        .map(row -> new CriticalPoint(row[0], row[1], row[2]))
                        .orElseGet(() -> CriticalPoint.ofBoiling(data.row("boiling")[0])),
                data.rows("virial").stream()
                        .map(row -> new Virial(row[0], row[1], row[2]))
                        .toList(),
                data.row("virial-uncertainty")[0],
                cp.map(row -> Estimate.of(row[0], row[0] * row[3])),
                cp.map(row -> List.of(row[1], row[2])).orElse(List.of(0.0, 0.0)),
                data.optionalRow("conductivity-300").map(row -> Estimate.of(row[0], row[0] * row[1])),
                data.optionalRow("viscosity-300").map(row -> row[0]),
                data.optionalRow("vapour-pressure")
                        .map(row -> new Boiling(row[0], row[1]))
                        .or(() ->
                                data.optionalRow("boiling").map(row -> new Boiling(row[0], Constants.ATMOSPHERE_PA))));
    }
}
