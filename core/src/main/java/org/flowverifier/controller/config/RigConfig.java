package org.flowverifier.controller.config;

import java.util.List;
import org.flowverifier.controller.Method;
import org.flowverifier.drivers.Valve;

/** The section that describes the box's rig. */
public sealed interface RigConfig permits RateOfRiseConfig, PistonConfig, AcousticConfig {
    Method method();

    /** What every result must say of this section. */
    List<String> warnings();

    List<Valve> valves();

    double maxPressurePa();

    /** The reference hardware's gauges, lowest first. A rig has no more than these. */
    List<Double> usualFullScalesPa();

    String usualResponseTime();

    /** The gauge must read at least this. */
    double leastFullScalePa();
}
