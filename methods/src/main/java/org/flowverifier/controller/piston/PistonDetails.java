package org.flowverifier.controller.piston;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.List;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.jspecify.annotations.Nullable;

/** The details of the piston's results. Their keys and their order appear in JSON, so they are fixed. */
final class PistonDetails {
    /** A measurement. Each figure is the mean over the strokes that were used, and each term is a share of the flow. */
    record Flow(
            double fitStartS,
            double fitDurationS,
            @JsonProperty("pressure_Pa") double pressurePa,
            @JsonProperty("wall_temperature_K") double wallTemperatureK,
            @JsonProperty("conductance_m3_s") Estimate conductanceM3PerS,
            double displacedM3,
            double volumeTerm,
            double pressureTerm,
            double temperatureTerm,
            double outgassingTerm,
            Estimate oilCorrection,
            double rmsDifferenceOverPressure,
            @JsonProperty("strokes_mol_s") List<Double> strokesMolPerS) {}

    /** The longest time that the pressure took to settle. A log without stages has none. */
    record Settling(@Nullable Double settlingTimeS) {}

    /** The blank that was subtracted, as a share of the flow. */
    record BlankShare(double blankTerm) {}

    /** How far the conductance is from the stored one, as a share of that. */
    record History(double conductanceChange) {}

    record Outgassing(
            @JsonProperty("outgassing_mol_s") Estimate outgassingMolPerS,
            @JsonProperty("zero_drift_Pa_s") Estimate zeroDriftPaPerS,
            String config) {}

    record DeadVolume(
            Estimate deadVolumeM3,
            int cycles,
            @JsonProperty("pressure_Pa") double pressurePa,
            String config) {}

    private PistonDetails() {}
}
