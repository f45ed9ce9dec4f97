package org.example.decay;

import java.util.ArrayList;
import java.util.List;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.config.internal.RigSettings;
import org.flowverifier.controller.config.internal.Section;
import org.flowverifier.controller.config.internal.Section.Range;
import org.flowverifier.drivers.Valve;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.units.Dimension;

/** The {@code [pressure_decay]} section, and the simulated tank's pressure. */
record DecayConfig(Estimate volumeM3, double simulatedStartPa, List<String> warnings) implements RigSettings {
    static final String START_PRESSURE = "start_pressure";

    static DecayConfig read(Section section, Section simulator) {
        section.allowing("volume");
        List<String> warnings = new ArrayList<>();
        return new DecayConfig(
                section.estimate("volume", new Range(Dimension.VOLUME, "1 mL", "100 L"), "1 %", warnings),
                simulator.value(START_PRESSURE, "100 kPa", new Range(Dimension.PRESSURE, "1 kPa", "200 kPa")),
                warnings);
    }

    static DecayConfig of(Config config) {
        return config.rig(DecayMethod.NAME, DecayConfig.class);
    }

    @Override
    public List<Valve> valves() {
        return List.of(Valve.OUTLET);
    }

    @Override
    public double maxPressurePa() {
        return 200e3;
    }

    @Override
    public List<Double> usualFullScalesPa() {
        return List.of(220e3);
    }

    @Override
    public String usualResponseTime() {
        return "0 s";
    }

    @Override
    public double leastFullScalePa() {
        return 1e3;
    }
}
