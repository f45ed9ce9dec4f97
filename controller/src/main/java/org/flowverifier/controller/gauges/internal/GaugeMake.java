package org.flowverifier.controller.gauges.internal;

import java.util.List;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.config.internal.GaugeReader;
import org.flowverifier.controller.internal.Extensions;
import org.flowverifier.drivers.internal.GaugeFactory;
import org.flowverifier.simulator.board.SimulatedBoard;

/**
 * A make of pressure gauge. An implementation brings its config keys ({@link GaugeReader}), its driver and its emulator. It is
 * registered as an {@link org.flowverifier.controller.internal.Extension}, and chosen with {@code [pressure_gauge] make}.
 */
public interface GaugeMake extends GaugeReader {
    /** The make that the config chose. */
    static GaugeMake of(Config config) {
        return Extensions.named(
                GaugeMake.class, "make", config.gauge().settings().make());
    }

    /** The driver for the real gauge. */
    GaugeFactory driver(Config config);

    /**
     * For {@code --simulate} and {@code --plant}: attaches an emulator of the gauge to the board ({@link SimulatedBoard#attach}),
     * and returns the same driver connected to that emulator. It must use no thread and no real clock, so that a seed repeats.
     */
    GaugeFactory emulated(Config config, SimulatedBoard board);

    /** Further values of {@code [simulator] fault}, which are passed to the emulator's {@code setFault}. */
    default List<String> simulatedFaults() {
        return List.of();
    }
}
