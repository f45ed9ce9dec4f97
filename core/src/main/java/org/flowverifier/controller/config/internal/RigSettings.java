package org.flowverifier.controller.config.internal;

import java.util.List;
import org.flowverifier.drivers.Valve;

/** What the rest of the box needs to know of a rig. Each method's config record implements it. */
public interface RigSettings {
    /** The warnings about this section that every result must carry. */
    List<String> warnings();

    /** The valves that the rig has. */
    List<Valve> valves();

    /** The over-pressure interlock trips above this. */
    double maxPressurePa();

    /** The default full scales of the gauges, lowest first. A rig has no more gauges than these. */
    List<Double> usualFullScalesPa();

    /** The default response time of the gauges, as a quantity. */
    String usualResponseTime();

    /** The highest range must read at least this. */
    double leastFullScalePa();

    /** Whether the method corrects for a gauge that is warmer than the vessel. */
    default boolean correctsHeatedGauge() {
        return false;
    }
}
