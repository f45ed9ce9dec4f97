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
 * @param referenceSwing the amplitude, as a share, with which the room moves the sealed reference volume's pressure
 * @param leakName present if the config says which leak is fitted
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
        List<String> warnings,
        boolean hasOutletValve,
        double referenceSwing,
        Optional<String> leakName)
        implements RigConfig {
    /** The swing that the paper reports for its rig (section 5). */
    public static final double USUAL_REFERENCE_SWING = 10e-6;

    /** A rig with no outlet valve, and a leak that has no name. */
    public PistonConfig(
            Piston piston,
            PistonDrive.Mechanics mechanics,
            GaugeConfig differential,
            double zeroDriftPaPerS,
            Optional<Estimate> outgassingMolPerS,
            double maxPressurePa,
            double purity,
            double clockUncertainty,
            List<String> warnings) {
        this(
                piston,
                mechanics,
                differential,
                zeroDriftPaPerS,
                outgassingMolPerS,
                maxPressurePa,
                purity,
                clockUncertainty,
                warnings,
                false,
                USUAL_REFERENCE_SWING,
                Optional.empty());
    }

    @Override
    public Method method() {
        return Method.PISTON;
    }

    @Override
    public List<Valve> valves() {
        return hasOutletValve
                ? List.of(Valve.VARIABLE, Valve.REFERENCE, Valve.FILL, Valve.VACUUM, Valve.BELLOWS_OUTLET)
                : List.of(Valve.VARIABLE, Valve.REFERENCE, Valve.FILL, Valve.VACUUM);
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
