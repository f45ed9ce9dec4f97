package org.flowverifier.controller.config;

import java.util.List;
import java.util.Optional;
import org.flowverifier.controller.Method;
import org.flowverifier.drivers.PistonDrive;
import org.flowverifier.drivers.Valve;
import org.flowverifier.metrology.piston.Piston;
import org.flowverifier.metrology.uncertainty.Estimate;

/**
 * The {@code [piston]} and {@code [differential_gauge]} sections.
 *
 * @param outgassingMolPerS absent if nobody has given it
 * @param zeroDriftPaPerS the standard uncertainty of the differential gauge's drift
 */
public record PistonConfig(
        Piston piston,
        PistonDrive.Mechanics mechanics,
        GaugeConfig differential,
        double zeroDriftPaPerS,
        Optional<Estimate> outgassingMolPerS,
        double maxPressurePa,
        double purity,
        double clockUncertainty,
        List<String> warnings)
        implements RigConfig {

    @Override
    public Method method() {
        return Method.PISTON;
    }

    @Override
    public List<Valve> valves() {
        return List.of(Valve.VARIABLE, Valve.REFERENCE, Valve.FILL, Valve.VACUUM);
    }

    @Override
    public List<Double> usualFullScalesPa() {
        return List.of(133.0, 1330.0, 13_300.0, 160e3);
    }

    @Override
    public String usualResponseTime() {
        return "20 ms";
    }

    @Override
    public double leastFullScalePa() {
        return 10;
    }
}
