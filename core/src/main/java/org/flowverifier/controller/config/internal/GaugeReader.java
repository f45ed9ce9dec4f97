package org.flowverifier.controller.config.internal;

import java.util.List;
import org.flowverifier.controller.config.GaugeConfig;
import org.flowverifier.controller.config.RigConfig;
import org.flowverifier.controller.internal.Extension;

/** The part of a make of pressure gauge that reads {@code [pressure_gauge]}. The key {@code make} chooses it by its name. */
public interface GaugeReader extends Extension {
    /** The keys that this make accepts on this rig, beside those that every make has ({@link GaugeKeys}). */
    List<String> keys(RigConfig rig);

    /**
     * Reads the section, whose unknown keys have been refused already. It must refuse a rig that the gauge does not suit.
     *
     * @return the gauges, lowest range first. Only a piston has more than one
     */
    List<GaugeConfig> readGauges(Section section, RigConfig rig);
}
