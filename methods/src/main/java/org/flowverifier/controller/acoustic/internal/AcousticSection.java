package org.flowverifier.controller.acoustic.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.flowverifier.controller.config.AcousticConfig;
import org.flowverifier.controller.config.internal.CommonQuantities;
import org.flowverifier.controller.config.internal.Section;
import org.flowverifier.controller.config.internal.Section.Range;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.acoustic.Mode;
import org.flowverifier.metrology.acoustic.Tank;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.units.Dimension;
import org.flowverifier.metrology.units.Quantity;

/** Reads {@code [acoustic]}. */
public final class AcousticSection {
    private static final int MOST_MODES = 8;

    private static final Range SHARE = new Range(Dimension.RATIO, "0 %", "5 %");

    private static final Range PRESSURE = new Range(Dimension.PRESSURE, "1 kPa", "20 MPa");

    /** Real heads and ports move a wavenumber about this far from the perfect shape's. */
    private static final double SHAPE_UNCERTAINTY = 4e-3;

    private static final double ASSUMED_WAVENUMBER_UNCERTAINTY = 1e-3;

    private static final double USUAL_AUDIO_CLOCK_UNCERTAINTY = 50e-6;

    private AcousticSection() {}

    public static AcousticConfig read(Section section) {
        section.allowing(
                "shape",
                "volume",
                "radius",
                "length",
                "mode",
                "shell_resonance",
                "slowest_relaxation",
                "min_pressure",
                "max_pressure",
                "fill_pressure",
                "device",
                "sample_rate",
                "audio_clock_error",
                "transducer_delay",
                "leak",
                "max_leak",
                "gradient_uncertainty",
                "static_mass_uncertainty",
                "perturbation_uncertainty",
                "clock_uncertainty");
        List<String> warnings = new ArrayList<>();
        Tank tank = tank(section, warnings);
        List<Mode> modes = section.sections("mode").stream()
                .map(mode -> mode(mode, tank, warnings))
                .toList();
        if (modes.isEmpty()
                || modes.size() > MOST_MODES
                || modes.stream().map(Mode::index).distinct().count() < modes.size()) {
            throw section.error(
                    "mode",
                    "needs from 1 to " + MOST_MODES + " sections [[acoustic.mode]], each with an index of its own.");
        }
        double minPa = section.value("min_pressure", "300 kPa", PRESSURE);
        double maxPa = section.value("max_pressure", "2 MPa", PRESSURE);
        Optional<Double> fillPa = section.quantity("fill_pressure", PRESSURE).map(Quantity::value);
        if (minPa >= maxPa) {
            throw section.error("min_pressure", "must be below max_pressure.");
        } else if (fillPa.isPresent()
                && !(section.has("max_pressure") && fillPa.get() <= 0.95 * maxPa && fillPa.get() >= 1.2 * minPa)) {
            throw section.error(
                    "fill_pressure",
                    "needs max_pressure, the tank's rating. It must be 5 % or more below that, and 20 % or more above min_pressure.");
        }
        return new AcousticConfig(
                tank,
                modes,
                minPa,
                maxPa,
                fillPa,
                section.text("device"),
                section.value("sample_rate", "48 kHz", new Range(Dimension.FREQUENCY, "4 kHz", "192 kHz")),
                section.quantity("audio_clock_error", new Range(Dimension.RATIO, "-2000 ppm", "2000 ppm"))
                        .map(error -> Estimate.of(
                                error.value(),
                                error.standardUncertainty() > 0
                                        ? error.standardUncertainty()
                                        : USUAL_AUDIO_CLOCK_UNCERTAINTY))
                        .orElse(Estimate.of(0, USUAL_AUDIO_CLOCK_UNCERTAINTY)),
                section.value("transducer_delay", "0 s", new Range(Dimension.TIME, "-100 ms", "100 ms")),
                section.quantity("leak", new Range(Dimension.FLOW, "-1 mol/s", "1 mol/s"))
                        .map(Estimate::of)
                        .orElse(Estimate.of(0, 0)),
                section.value("max_leak", "2 %", CommonQuantities.LEAK_SHARE),
                section.value("gradient_uncertainty", "0.23 %", SHARE),
                section.value("static_mass_uncertainty", "0.017 %", SHARE),
                section.value("perturbation_uncertainty", "0.043 %", SHARE),
                section.value("clock_uncertainty", "30 ppm", SHARE),
                List.copyOf(warnings));
    }

    private static Tank tank(Section section, List<String> warnings) {
        var size = new Range(Dimension.LENGTH, "1 cm", "30 m");
        String shape = section.choice("shape", "cylinder", "sphere");
        if (shape.equals("sphere") && section.has("length")) {
            throw section.error("length", "does not belong to a sphere.");
        }
        Quantity volume =
                section.required("volume", section.quantity("volume", new Range(Dimension.VOLUME, "0.1 L", "100 m3")));
        var tank = new Tank(
                CommonQuantities.volume(volume, warnings),
                section.required("radius", section.quantity("radius", size)).value(),
                shape.equals("sphere")
                        ? 0
                        : section.required("length", section.quantity("length", size))
                                .value(),
                section.value("shell_resonance", "836.5 Hz", new Range(Dimension.FREQUENCY, "10 Hz", "100 kHz")),
                section.value("slowest_relaxation", "10 min", new Range(Dimension.TIME, "10 s", "10 h")));
        double shapeM3 =
                Math.PI * Math.pow(tank.radiusM(), 2) * (tank.isSphere() ? 4 * tank.radiusM() / 3 : tank.lengthM());
        if (Math.abs(Math.log(volume.value() / shapeM3)) > Math.log(1.5)) {
            throw section.error(
                    "volume",
                    "does not fit the tank's size, which gives " + Words.digits(shapeM3, 3)
                            + " m3. Check that the radius is not the diameter.");
        }
        return tank;
    }

    private static Mode mode(Section section, Tank tank, List<String> warnings) {
        section.allowing("index", "wavenumber", "port_shift", "shell");
        int index = (int) section.integer("index", 0, 2, 40);
        if (index % 2 != 0 && !tank.isSphere()) {
            throw section.error(
                    "index", "must be even. An odd mode shakes the whole tank, which shifts its frequency.");
        }
        double idealPerM = tank.idealWavenumberPerM(index);
        Optional<Quantity> stated =
                section.quantity("wavenumber", new Range(Dimension.WAVENUMBER, "0.1 1/m", "1000 1/m"));
        double value = stated.map(Quantity::value).orElse(idealPerM);
        if (Math.abs(value / idealPerM - 1) > 0.2) {
            throw section.error(
                    "wavenumber",
                    "is far from the " + Words.digits(idealPerM, 4) + " 1/m that mode " + index
                            + " has in a tank of this size. Check the index.");
        }
        double uncertainty = stated.map(Quantity::standardUncertainty).orElse(0.0);
        if (uncertainty == 0) {
            uncertainty = value * (stated.isPresent() ? ASSUMED_WAVENUMBER_UNCERTAINTY : SHAPE_UNCERTAINTY);
            warnings.add("The config gives no calibrated wavenumber for mode " + index
                    + ", so its uncertainty is assumed. Run: flowverifier calibrate acoustic");
        }
        return new Mode(
                index,
                Estimate.of(value, uncertainty),
                section.value("port_shift", "0 %", new Range(Dimension.RATIO, "-2 %", "2 %")),
                section.numbers("shell", 3, 1e-6));
    }
}
