package org.flowverifier.controller.config.internal;

import java.util.List;
import org.flowverifier.controller.config.GaugeConfig;
import org.flowverifier.controller.config.internal.Section.Range;
import org.flowverifier.drivers.GaugeCalibration;
import org.flowverifier.metrology.rateofrise.HeatedGauge;
import org.flowverifier.metrology.units.Dimension;
import org.flowverifier.metrology.units.Quantity;

/** Reads the keys that gauges have in common. A make's {@link GaugeReader} builds on it. */
public final class GaugeKeys {
    /** Every make has these. */
    public static final List<String> COMMON =
            List.of("uncertainty", "response_time", "full_scale", "zero", "gain", "curvature");

    /** A gauge with a voltage output has these too. */
    public static final List<String> VOLTAGE = List.of("full_scale_voltage", "divider");

    public static final Range FULL_SCALE = new Range(Dimension.PRESSURE, "1 Pa", "20 MPa");

    /** What a gauge has where the config does not say, as quantities such as "0.01 %" and "20 ms". */
    public record Defaults(String uncertainty, String responseTime) {}

    private GaugeKeys() {}

    /** Reads one gauge whose full scale the caller has found. A make without the {@link #VOLTAGE} keys gets their defaults. */
    public static GaugeConfig read(Section section, double fullScalePa, Defaults defaults, GaugeSettings settings) {
        GaugeCalibration calibration = calibration(section, fullScalePa);
        Quantity uncertainty = section.parsed("uncertainty", GaugeKeys::uncertainty)
                .orElseGet(() -> uncertainty(defaults.uncertainty));
        boolean relative = uncertainty.dimension() == Dimension.RATIO;
        return new GaugeConfig(
                calibration,
                relative ? uncertainty.value() : 0,
                relative ? 0 : uncertainty.value(),
                section.value("response_time", defaults.responseTime, new Range(Dimension.TIME, "0 s", "5 s")),
                section.quantity("temperature", new Range(Dimension.TEMPERATURE, "250 K", "550 K"))
                        .map(given -> new HeatedGauge(
                                given.value(),
                                section.value(
                                        "tube_diameter", "4.6 mm", new Range(Dimension.LENGTH, "0.5 mm", "100 mm")))),
                settings);
    }

    private static GaugeCalibration calibration(Section section, double fullScalePa) {
        var calibration = new GaugeCalibration(
                fullScalePa,
                section.value("full_scale_voltage", "10 V", new Range(Dimension.VOLTAGE, "0.1 V", "24 V")),
                section.number("divider", 5, 1, 100),
                section.value("zero", "0 Pa", new Range(Dimension.PRESSURE, "-100 kPa", "100 kPa")),
                section.number("gain", 1, 0.8, 1.2),
                section.number("curvature", 0, -0.05, 0.05));
        if (calibration.fullScaleV() / calibration.divider() > GaugeCalibration.REFERENCE_V) {
            throw section.error(
                    "divider",
                    "leaves more than the converter's 2.5 V at full scale. Check it and full_scale_voltage.");
        } else if (Math.abs(calibration.zeroPa()) > 0.05 * calibration.fullScalePa()) {
            throw section.error("zero", "is more than 5 % of full scale. Check its unit, or adjust the gauge.");
        }
        return calibration;
    }

    private static Quantity uncertainty(String text) {
        Quantity quantity = Quantity.parse(text, Dimension.RATIO, Dimension.PRESSURE);
        return quantity.dimension() == Dimension.RATIO
                ? quantity.within("0 %", "10 %")
                : quantity.within("0 Pa", "100 kPa");
    }
}
