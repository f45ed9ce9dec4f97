package org.flowverifier.controller.config;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.flowverifier.controller.config.internal.Section;
import org.flowverifier.controller.config.internal.Section.Range;
import org.flowverifier.drivers.GaugeCalibration;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.rateofrise.HeatedGauge;
import org.flowverifier.metrology.units.Dimension;
import org.flowverifier.metrology.units.Quantity;

/** One gauge. The uncertainty is a share of the reading or a pressure; the other is 0. */
public record GaugeConfig(
        GaugeCalibration calibration,
        double relativeUncertainty,
        double uncertaintyPa,
        double responseS,
        Optional<HeatedGauge> heated) {
    private static final List<String> KEYS = List.of(
            "uncertainty", "response_time", "full_scale", "full_scale_voltage", "divider", "zero", "gain", "curvature");
    private static final Range FULL_SCALE = new Range(Dimension.PRESSURE, "1 Pa", "20 MPa");

    /** The {@code [pressure_gauge]} section, lowest range first. A range takes from it what it does not say itself. */
    static List<GaugeConfig> read(Section section, RigConfig rig) {
        int most = rig.usualFullScalesPa().size();
        section.allowing(
                KEYS,
                most > 1
                        ? List.of("range")
                        : rig.correctsHeatedGauge() ? List.of("temperature", "tube_diameter") : List.of());
        BiFunction<Section, Double, GaugeConfig> reader =
                (keys, fullScalePa) -> read(keys, fullScalePa, "0.01 %", rig.usualResponseTime());
        List<GaugeConfig> gauges;
        if (section.has("range")) {
            gauges = section.sections("range").stream()
                    .map(range -> reader.apply(
                            range.allowing(KEYS, List.of()).over(section),
                            range.required("full_scale", range.quantity("full_scale", FULL_SCALE))
                                    .value()))
                    .toList();
        } else {
            gauges = (section.has("full_scale")
                            ? section.quantities("full_scale", FULL_SCALE).stream()
                                    .map(Quantity::value)
                            : rig.usualFullScalesPa().stream())
                    .map(fullScalePa -> reader.apply(section, fullScalePa))
                    .toList();
        }
        double[] scalesPa = gauges.stream()
                .mapToDouble(gauge -> gauge.calibration.fullScalePa())
                .toArray();
        String key = section.has("range") ? "range" : "full_scale";
        if (gauges.isEmpty()
                || gauges.size() > most
                || IntStream.range(1, scalesPa.length).anyMatch(i -> scalesPa[i] < 2 * scalesPa[i - 1])) {
            throw section.error(
                    key,
                    most == 1
                            ? "must be one pressure, since this rig has one gauge."
                            : "needs 1 to " + most
                                    + " gauges, lowest first, each with twice the full scale of the last or more.");
        } else if (scalesPa[scalesPa.length - 1] < rig.leastFullScalePa()) {
            throw section.error(
                    key, "must be at least " + Words.digits(rig.leastFullScalePa(), 3) + " Pa for this rig.");
        }
        return gauges;
    }

    /** Reads the section of a differential gauge. */
    public static GaugeConfig differential(Section section) {
        GaugeConfig gauge = read(
                section.allowing(KEYS, List.of("hourly_drift")),
                section.value("full_scale", "133 Pa", FULL_SCALE),
                "1 %",
                "20 ms");
        if (gauge.uncertaintyPa > 0) {
            throw section.error(
                    "uncertainty", "must be a share of the reading, such as \"1 %\". The zero is read in each run.");
        }
        return gauge;
    }

    private static GaugeConfig read(
            Section section, double fullScalePa, String usualUncertainty, String usualResponseTime) {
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
        Quantity uncertainty =
                section.parsed("uncertainty", GaugeConfig::uncertainty).orElseGet(() -> uncertainty(usualUncertainty));
        boolean relative = uncertainty.dimension() == Dimension.RATIO;
        return new GaugeConfig(
                calibration,
                relative ? uncertainty.value() : 0,
                relative ? 0 : uncertainty.value(),
                section.value("response_time", usualResponseTime, new Range(Dimension.TIME, "0 s", "5 s")),
                section.quantity("temperature", new Range(Dimension.TEMPERATURE, "250 K", "550 K"))
                        .map(given -> new HeatedGauge(
                                given.value(),
                                section.value(
                                        "tube_diameter", "4.6 mm", new Range(Dimension.LENGTH, "0.5 mm", "100 mm")))));
    }

    private static Quantity uncertainty(String text) {
        Quantity quantity = Quantity.parse(text, Dimension.RATIO, Dimension.PRESSURE);
        return quantity.dimension() == Dimension.RATIO
                ? quantity.within("0 %", "10 %")
                : quantity.within("0 Pa", "100 kPa");
    }
}
