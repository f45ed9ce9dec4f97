package org.flowverifier.controller.piston.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.flowverifier.controller.config.GaugeConfig;
import org.flowverifier.controller.config.PistonConfig;
import org.flowverifier.controller.config.internal.CommonQuantities;
import org.flowverifier.controller.config.internal.Section;
import org.flowverifier.controller.config.internal.Section.Range;
import org.flowverifier.drivers.PistonDrive;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.piston.Piston;
import org.flowverifier.metrology.units.Dimension;
import org.flowverifier.metrology.units.Quantity;

/** Reads {@code [piston]} and {@code [differential_gauge]}. */
public final class PistonSection {

    private static final double FEWEST_TURNS = 15;

    private PistonSection() {}

    public static PistonConfig read(Section section, Section gauge) {
        section.allowing(
                "diameter",
                "pitch",
                "counts_per_turn",
                "steps_per_turn",
                "motor_current",
                "max_turns_per_second",
                "dead_volume",
                "travel",
                "oil_volume",
                "oil_bulk_modulus",
                "bellows_compliance",
                "outgassing",
                "max_pressure",
                "purity_uncertainty",
                "clock_uncertainty",
                "outlet_valve",
                "reference_swing",
                "leak_name");
        List<String> warnings = new ArrayList<>();
        int countsPerTurn = (int) section.integer("counts_per_turn", 2048, 64, 1 << 20);
        var piston = new Piston(
                section.estimate("diameter", new Range(Dimension.LENGTH, "0.1 mm", "200 mm"), "0.1 %", warnings),
                section.estimate("pitch", new Range(Dimension.LENGTH, "0.01 mm", "20 mm"), "0.1 %", warnings),
                countsPerTurn,
                section.estimate("dead_volume", CommonQuantities.DEAD_VOLUME, "5 %", warnings),
                section.required("travel", section.quantity("travel", new Range(Dimension.VOLUME, "1 uL", "1 L")))
                        .value(),
                section.estimate("oil_volume", new Range(Dimension.VOLUME, "0.01 mL", "10 L"), "20 %", warnings),
                section.estimate(
                        "oil_bulk_modulus", new Range(Dimension.PRESSURE, "100 MPa", "10 GPa"), "30 %", warnings),
                section.estimate("bellows_compliance", CommonQuantities.COMPLIANCE, "30 %", warnings));
        if (!(piston.travelTurns() >= FEWEST_TURNS && piston.travelTurns() <= 1000)) {
            throw section.error(
                    "travel",
                    Words.format(
                            "is %.1f turns of the piston, and must be from %.0f to 1000. Check it, diameter and pitch.",
                            piston.travelTurns(), FEWEST_TURNS));
        }
        return new PistonConfig(
                piston,
                new PistonDrive.Mechanics(
                        (int) section.integer("steps_per_turn", 200, 24, 2000),
                        countsPerTurn,
                        piston.travelTurns(),
                        section.number("max_turns_per_second", 2, 0.2, 5),
                        (int) section.integer("motor_current", 12, 1, 32)),
                GaugeConfig.differential(gauge),
                gauge.value("hourly_drift", "0.1 mPa", new Range(Dimension.PRESSURE, "0 Pa", "10 Pa")) / 3600,
                section.has("outgassing")
                        ? Optional.of(section.estimate("outgassing", CommonQuantities.OUTGASSING, "50 %", warnings))
                        : Optional.empty(),
                section.value("max_pressure", "158 kPa", new Range(Dimension.PRESSURE, "10 Pa", "1 MPa")),
                section.value("purity_uncertainty", "0.01 %", new Range(Dimension.RATIO, "0 %", "5 %")),
                section.value("clock_uncertainty", "30 ppm", new Range(Dimension.RATIO, "0 %", "1 %")),
                List.copyOf(warnings),
                section.flag("outlet_valve", false),
                section.quantity("reference_swing", new Range(Dimension.RATIO, "0 %", "1 %"))
                        .map(Quantity::value)
                        .orElse(PistonConfig.USUAL_REFERENCE_SWING),
                section.parsed("leak_name", Words::name));
    }
}
