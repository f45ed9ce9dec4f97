package org.flowverifier.controller.config;

import java.util.List;
import java.util.Optional;
import org.flowverifier.controller.config.internal.Section;
import org.flowverifier.controller.config.internal.Section.Range;
import org.flowverifier.metrology.gas.CriticalPoint;
import org.flowverifier.metrology.gas.Gas;
import org.flowverifier.metrology.gas.GasCatalog;
import org.flowverifier.metrology.gas.GasConstants;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.units.Constants;
import org.flowverifier.metrology.units.Dimension;
import org.flowverifier.metrology.units.Quantity;

/** The {@code [[gas]]} sections: gases that the user defines. */
final class OwnGases {
    private static final int MOST_GASES = 100;
    private static final double ROOM_K = 300;
    private static final Range TEMPERATURE = new Range(Dimension.TEMPERATURE, "20 K", "1500 K");
    private static final Range PRESSURE = new Range(Dimension.PRESSURE, "1 Pa", "50 MPa");

    private OwnGases() {}

    static List<Gas> read(Section root) {
        List<Gas> gases = root.sections("gas").stream()
                .limit(MOST_GASES + 1)
                .map(OwnGases::gas)
                .toList();
        if (gases.size() > MOST_GASES
                || gases.stream()
                                .map(gas -> GasCatalog.fold(gas.formula()))
                                .distinct()
                                .count()
                        < gases.size()) {
            throw root.error("gas", "takes up to " + MOST_GASES + " gases, each with a name of its own.");
        }
        return gases;
    }

    private static Gas gas(Section section) {
        section.allowing(
                "name",
                "molar_mass",
                "critical_temperature",
                "critical_pressure",
                "acentric_factor",
                "boiling_point",
                "vapour_pressure",
                "second_virial",
                "heat_capacity",
                "conductivity",
                "viscosity",
                "polar");
        String name = section.required("name", section.text("name"));
        if (!name.matches("(?!.*(?i:ppm))[A-Za-z0-9][A-Za-z0-9()._-]{0,39}") || GasCatalog.isBuiltIn(name)) {
            throw section.error(
                    "name",
                    "must be up to 40 letters, digits, brackets, dots and hyphens, and not that of a built-in gas.");
        }
        Optional<Double> boilingK =
                section.quantity("boiling_point", TEMPERATURE).map(Quantity::value);
        boolean critical =
                section.has("critical_temperature") || section.has("critical_pressure") || boilingK.isEmpty();
        CriticalPoint point = !critical
                ? CriticalPoint.ofBoiling(boilingK.orElseThrow())
                : new CriticalPoint(
                        needed(section, "critical_temperature", TEMPERATURE),
                        needed(section, "critical_pressure", new Range(Dimension.PRESSURE, "100 kPa", "50 MPa")),
                        section.number("acentric_factor", 0.2, -0.1, 1.5));
        if (boilingK.orElse(0.0) >= point.temperatureK()) {
            throw section.error("boiling_point", "must be below the critical temperature.");
        }
        Optional<Estimate> virial = estimate(
                        section,
                        "second_virial",
                        new Range(Dimension.MOLAR_VOLUME, "-20000 cm3/mol", "100 cm3/mol"),
                        0.1)
                .filter(given -> given.value() != 0);
        return Gas.of(
                name,
                new GasConstants(
                        needed(section, "molar_mass", new Range(Dimension.MOLAR_MASS, "1 g/mol", "1000 g/mol")),
                        point,
                        virial.stream()
                                .map(given -> new GasConstants.Virial(ROOM_K, given.value(), 0))
                                .toList(),
                        virial.map(Estimate::relativeUncertainty)
                                .orElse(!critical ? 0.4 : section.has("acentric_factor") ? 0.15 : 0.25),
                        estimate(
                                section,
                                "heat_capacity",
                                new Range(Dimension.MOLAR_HEAT, "20 J/(mol K)", "1000 J/(mol K)"),
                                0.02),
                        List.of(0.0, 0.0),
                        estimate(
                                section,
                                "conductivity",
                                new Range(Dimension.CONDUCTIVITY, "1 mW/(m K)", "300 mW/(m K)"),
                                0.05),
                        section.quantity("viscosity", new Range(Dimension.VISCOSITY, "1 uPa s", "100 uPa s"))
                                .map(Quantity::value),
                        section.quantity("vapour_pressure", PRESSURE)
                                .map(given -> new GasConstants.Boiling(ROOM_K, given.value()))
                                .or(() -> boilingK.map(
                                        kelvin -> new GasConstants.Boiling(kelvin, Constants.ATMOSPHERE_PA)))),
                section.flag("polar", true));
    }

    private static double needed(Section section, String key, Range range) {
        return section.quantity(key, range)
                .orElseThrow(() -> section.error(
                        key, "missing. A gas needs molar_mass, and its critical point or its boiling_point."))
                .value();
    }

    private static Optional<Estimate> estimate(Section section, String key, Range range, double usualShare) {
        return section.quantity(key, range)
                .map(given -> Estimate.of(
                        given.value(),
                        given.standardUncertainty() > 0
                                ? given.standardUncertainty()
                                : usualShare * Math.abs(given.value())));
    }
}
