package org.flowverifier.controller.wiring;

import java.util.Optional;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.config.PistonConfig;
import org.flowverifier.controller.gauges.internal.GaugeMake;
import org.flowverifier.drivers.Board;
import org.flowverifier.drivers.Providers;
import org.flowverifier.drivers.internal.GaugeFactory;

/** Opens the board that a config describes, on real providers or emulated ones. */
final class Boards {
    private Boards() {}

    /** Opens it with the driver for the real gauge. */
    static Board open(Config config, Providers providers) {
        return open(config, providers, GaugeMake.of(config).driver(config));
    }

    static Board open(Config config, Providers providers, GaugeFactory gauge) {
        return new Board(
                providers,
                config.rig().valves(),
                gauge,
                config.thermometer().chain(),
                config.rig() instanceof PistonConfig rig ? Optional.of(rig.mechanics()) : Optional.empty());
    }
}
