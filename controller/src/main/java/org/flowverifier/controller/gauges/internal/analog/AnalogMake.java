package org.flowverifier.controller.gauges.internal.analog;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.config.GaugeConfig;
import org.flowverifier.controller.config.PistonConfig;
import org.flowverifier.controller.config.RigConfig;
import org.flowverifier.controller.config.internal.GaugeKeys;
import org.flowverifier.controller.config.internal.GaugeSettings;
import org.flowverifier.controller.config.internal.Section;
import org.flowverifier.controller.gauges.internal.GaugeMake;
import org.flowverifier.drivers.GaugeBank;
import org.flowverifier.drivers.GaugeCalibration;
import org.flowverifier.drivers.PressureGauge;
import org.flowverifier.drivers.internal.GaugeFactory;
import org.flowverifier.metrology.units.Quantity;
import org.flowverifier.simulator.board.SimulatedBoard;

/** The default make: a capacitance manometer with a voltage output. A piston has several, and a differential gauge. */
public final class AnalogMake implements GaugeMake {
    private static final String USUAL_UNCERTAINTY = "0.01 %";

    @Override
    public String name() {
        return GaugeSettings.ANALOG.make();
    }

    @Override
    public List<String> keys(RigConfig rig) {
        return rig.usualFullScalesPa().size() > 1
                ? Stream.concat(GaugeKeys.VOLTAGE.stream(), Stream.of("range")).toList()
                : GaugeKeys.VOLTAGE;
    }

    /** A {@code [[pressure_gauge.range]]} takes from {@code [pressure_gauge]} each key that it leaves out. */
    @Override
    public List<GaugeConfig> readGauges(Section section, RigConfig rig) {
        var defaults = new GaugeKeys.Defaults(USUAL_UNCERTAINTY, rig.usualResponseTime());
        List<GaugeConfig> gauges = section.has("range")
                ? section.sections("range").stream()
                        .map(range -> GaugeKeys.read(
                                range.allowing(GaugeKeys.COMMON, GaugeKeys.VOLTAGE)
                                        .over(section),
                                range.required("full_scale", range.quantity("full_scale", GaugeKeys.FULL_SCALE))
                                        .value(),
                                defaults,
                                GaugeSettings.ANALOG))
                        .toList()
                : fullScalesPa(section, rig)
                        .map(fullScalePa -> GaugeKeys.read(section, fullScalePa, defaults, GaugeSettings.ANALOG))
                        .toList();
        checkRanges(section, gauges, rig.usualFullScalesPa().size());
        return gauges;
    }

    @Override
    public GaugeFactory driver(Config config) {
        List<GaugeCalibration> ranges =
                config.gauges().stream().map(GaugeConfig::calibration).toList();
        return connector -> config.rig() instanceof PistonConfig piston
                ? GaugeBank.open(connector, ranges, piston.differential().calibration())
                : PressureGauge.open(connector, ranges.get(0));
    }

    /** The converter is part of the board, so the simulated board emulates it already, behind the same connector. */
    @Override
    public GaugeFactory emulated(Config config, SimulatedBoard board) {
        return driver(config);
    }

    private static Stream<Double> fullScalesPa(Section section, RigConfig rig) {
        return section.has("full_scale")
                ? section.quantities("full_scale", GaugeKeys.FULL_SCALE).stream()
                        .map(Quantity::value)
                : rig.usualFullScalesPa().stream();
    }

    private static void checkRanges(Section section, List<GaugeConfig> gauges, int most) {
        double[] scalesPa = gauges.stream()
                .mapToDouble(gauge -> gauge.calibration().fullScalePa())
                .toArray();
        if (gauges.isEmpty()
                || gauges.size() > most
                || IntStream.range(1, scalesPa.length).anyMatch(i -> scalesPa[i] < 2 * scalesPa[i - 1])) {
            throw section.error(
                    section.has("range") ? "range" : "full_scale",
                    most == 1
                            ? "must be one pressure, since this rig has one gauge."
                            : "needs 1 to " + most
                                    + " gauges, lowest first, each with twice the full scale of the last or more.");
        }
    }
}
