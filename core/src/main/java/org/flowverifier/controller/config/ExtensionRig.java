package org.flowverifier.controller.config;

import java.util.List;
import org.flowverifier.controller.Method;
import org.flowverifier.controller.config.internal.RigSettings;
import org.flowverifier.drivers.Valve;

/** Lets the settings of any further method stand as a {@link RigConfig}, which was released as a sealed interface. */
record ExtensionRig(String methodName, RigSettings settings) implements RigConfig {
    @Override
    public Method method() {
        return Method.of(methodName);
    }

    @Override
    public List<String> warnings() {
        return settings.warnings();
    }

    @Override
    public List<Valve> valves() {
        return settings.valves();
    }

    @Override
    public double maxPressurePa() {
        return settings.maxPressurePa();
    }

    @Override
    public List<Double> usualFullScalesPa() {
        return settings.usualFullScalesPa();
    }

    @Override
    public String usualResponseTime() {
        return settings.usualResponseTime();
    }

    @Override
    public double leastFullScalePa() {
        return settings.leastFullScalePa();
    }

    @Override
    public boolean correctsHeatedGauge() {
        return settings.correctsHeatedGauge();
    }
}
