package org.flowverifier.controller.gauges.internal.inficon;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.config.GaugeConfig;
import org.flowverifier.controller.config.RateOfRiseConfig;
import org.flowverifier.controller.config.RigConfig;
import org.flowverifier.controller.config.internal.GaugeKeys;
import org.flowverifier.controller.config.internal.GaugeSettings;
import org.flowverifier.controller.config.internal.Section;
import org.flowverifier.controller.gauges.internal.GaugeMake;
import org.flowverifier.drivers.inficon.internal.CdgGauge;
import org.flowverifier.drivers.inficon.internal.CdgRanges;
import org.flowverifier.drivers.inficon.internal.CdgSetup;
import org.flowverifier.drivers.internal.GaugeFactory;
import org.flowverifier.drivers.serial.internal.SerialPortStream;
import org.flowverifier.metrology.units.Quantity;
import org.flowverifier.simulator.board.SimulatedBoard;
import org.flowverifier.simulator.inficon.internal.CdgFault;

/** An INFICON CDG025D to CDG200D on a serial port, for rate of rise. */
public final class InficonCdgMake implements GaugeMake {
    private static final String NAME = "inficon-cdg";

    /** Both are cautious assumptions for a gauge whose certificate and filter setting are not known. */
    private static final GaugeKeys.Defaults DEFAULTS = new GaugeKeys.Defaults("0.2 %", "50 ms");

    /**
     * The frames carry no time, and their delay can creep without leaving residuals that a fit would see. An adapter's 16 ms
     * timer beats against 20 ms frames with a sawtooth of 4 ms. This share allows for all of that within 13 s, which is about
     * the least time for which the driver has fitted the arrivals when a fill ends.
     */
    private static final double TIMING_UNCERTAINTY = 3e-4;

    /** A full scale that is given in another unit may be rounded by so much, such as 133 kPa for 1000 Torr. */
    private static final double ROUNDING_SHARE = 5e-3;

    record Settings(String port, double resolutionPa) implements GaugeSettings {
        @Override
        public String make() {
            return NAME;
        }
    }

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public List<String> keys(RigConfig rig) {
        return List.of("port");
    }

    @Override
    public List<GaugeConfig> readGauges(Section section, RigConfig rig) {
        if (!(rig instanceof RateOfRiseConfig)) {
            throw section.error(
                    "make",
                    "\"" + NAME + "\" serves only rate of rise, and this rig's method is " + rig.methodName()
                            + ". Use an analog gauge: remove make and port.");
        }
        String port = section.required("port", section.text("port"));
        if (!port.startsWith("/") || port.chars().anyMatch(Character::isISOControl)) {
            throw section.error("port", "must be the full path of a serial port, such as \"/dev/ttyUSB0\".");
        }
        double fullScalePa = fullScalePa(section, rig);
        double stepPa = fullScalePa / CdgRanges.COUNTS_AT_FULL_SCALE;
        return List.of(GaugeKeys.read(section, fullScalePa, DEFAULTS, new Settings(port, stepPa))
                .plusUncertainty(TIMING_UNCERTAINTY, stepPa / Math.sqrt(12)));
    }

    @Override
    public GaugeFactory driver(Config config) {
        CdgSetup setup = setup(config.gauge());
        return connector -> new CdgGauge(setup, new SerialPortStream(setup.port(), CdgGauge.BAUD));
    }

    @Override
    public GaugeFactory emulated(Config config, SimulatedBoard board) {
        return connector -> new CdgGauge(setup(config.gauge()), new SimulatedCdgStream(config, board));
    }

    @Override
    public List<String> simulatedFaults() {
        return Stream.of(CdgFault.values()).map(CdgFault::label).toList();
    }

    private static CdgSetup setup(GaugeConfig gauge) {
        return new CdgSetup(
                ((Settings) gauge.settings()).port,
                gauge.calibration(),
                gauge.heated().isPresent());
    }

    /** A wrong default does no harm, because the driver checks it against every frame. */
    private static double fullScalePa(Section section, RigConfig rig) {
        Optional<Quantity> stated = section.quantity("full_scale", GaugeKeys.FULL_SCALE);
        return CdgRanges.allPa()
                .filter(rangePa -> stated.isPresent()
                        ? Math.abs(stated.get().value() / rangePa - 1) < ROUNDING_SHARE
                        : rangePa >= (1 - ROUNDING_SHARE) * rig.maxPressurePa())
                .findFirst()
                .orElseThrow(
                        () -> section.error(
                                "full_scale",
                                "must be the range on the gauge's label: 1, 1.1, 2, 2.5 or 5 times a power of ten, in Torr, such as \"1000 Torr\". A head that is ranged in mbar is not supported."));
    }
}
