package org.flowverifier.controller.config;

import java.util.List;
import java.util.Optional;
import org.flowverifier.controller.config.internal.CommonQuantities;
import org.flowverifier.controller.config.internal.Section;
import org.flowverifier.controller.config.internal.Section.Range;
import org.flowverifier.metrology.units.Dimension;
import org.flowverifier.metrology.units.Quantity;

/** The keys of {@code [simulator]} that only a piston has. A value that is left out is taken from {@code [piston]}. */
public record BellowsTruth(
        double startPa,
        double conductanceM3PerS,
        Optional<Double> deadVolumeM3,
        Optional<Double> complianceM3PerPa,
        Optional<Double> outgassingMolPerS,
        double backlashTurns,
        double kick,
        double roomSwing,
        double differentialNoisePa,
        double driftPaPerS,
        double holeM3PerS) {
    static final List<String> KEYS = List.of(
            "start_pressure",
            "conductance",
            "dead_volume",
            "bellows_compliance",
            "outgassing",
            "backlash_turns",
            "valve_kick",
            "room_swing",
            "differential_noise",
            "hourly_drift",
            "hole_conductance");

    /** A bellows without a second hole. */
    public BellowsTruth(
            double startPa,
            double conductanceM3PerS,
            Optional<Double> deadVolumeM3,
            Optional<Double> complianceM3PerPa,
            Optional<Double> outgassingMolPerS,
            double backlashTurns,
            double kick,
            double roomSwing,
            double differentialNoisePa,
            double driftPaPerS) {
        this(
                startPa,
                conductanceM3PerS,
                deadVolumeM3,
                complianceM3PerPa,
                outgassingMolPerS,
                backlashTurns,
                kick,
                roomSwing,
                differentialNoisePa,
                driftPaPerS,
                0);
    }

    static BellowsTruth read(Section section) {
        var share = new Range(Dimension.RATIO, "0 %", "1 %");
        return new BellowsTruth(
                section.value("start_pressure", "857.4 Pa", new Range(Dimension.PRESSURE, "0 Pa", "1 MPa")),
                section.value("conductance", "53.55 nL/s", new Range(Dimension.VOLUME_FLOW, "0 nL/s", "1 mL/s")),
                section.quantity("dead_volume", CommonQuantities.DEAD_VOLUME).map(Quantity::value),
                section.quantity("bellows_compliance", CommonQuantities.COMPLIANCE)
                        .map(Quantity::value),
                section.quantity("outgassing", CommonQuantities.OUTGASSING).map(Quantity::value),
                section.number("backlash_turns", 0.03, 0, 1),
                section.value("valve_kick", "0.04 %", share),
                section.value("room_swing", "10 ppm", share),
                section.value("differential_noise", "0.1 mPa", new Range(Dimension.PRESSURE, "0 Pa", "10 Pa")),
                section.value("hourly_drift", "0.03 mPa", new Range(Dimension.PRESSURE, "-10 Pa", "10 Pa")) / 3600,
                section.value("hole_conductance", "0 nL/s", new Range(Dimension.VOLUME_FLOW, "0 nL/s", "1 mL/s")));
    }
}
