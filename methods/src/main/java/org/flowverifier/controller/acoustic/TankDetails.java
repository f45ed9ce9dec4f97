package org.flowverifier.controller.acoustic;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import org.flowverifier.metrology.resonance.Resonance;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.jspecify.annotations.Nullable;

/** The details of the acoustic method's results. Their keys and their order appear in JSON, so they are fixed. */
final class TankDetails {
    /** A measurement. It has no fit if the readings show no flow, and no flows by mode if only one was used. */
    record Flow(
            int mode,
            boolean regulated,
            @JsonUnwrapped @Nullable FlowFit fit,
            @Nullable List<ModeRow> flowByMode,
            @JsonUnwrapped @Nullable Settled rests) {}

    record ModeRow(
            int mode,
            @JsonProperty("mol_s") double molPerS,
            @JsonProperty("g_s") double gramsPerS) {}

    /** The two rests of a settled measurement. The target is absent unless one was asked for. */
    record Settled(
            boolean settled,
            double restBeforeS,
            double restAfterS,
            double startAmountMol,
            double endAmountMol,
            @Nullable Double targetUncertaintyPercent) {}

    /** The recovery is absent unless the shut tank was recorded after the flow. */
    record FlowFit(
            double fitStartS,
            double fitDurationS,
            @JsonProperty("start_pressure_Pa") double startPressurePa,
            @JsonProperty("end_pressure_Pa") double endPressurePa,
            @JsonProperty("start_gas_temperature_K") double startGasTemperatureK,
            @JsonProperty("end_gas_temperature_K") double endGasTemperatureK,
            @Nullable Double recoveryErrorPercent,
            List<FlowRow> flowAgainstTime) {}

    /** The flow over one part of the fitted span. */
    record FlowRow(
            double timeS,
            @JsonProperty("pressure_Pa") double pressurePa,
            @JsonProperty("mol_s") double molPerS,
            @JsonProperty("g_s") double gramsPerS,
            @JsonProperty("u_fit_g_s") double fitUncertaintyGramsPerS) {}

    record Leak(
            int mode,
            @JsonProperty("leak_mol_s") Estimate leakMolPerS,
            @JsonProperty("leak_g_s") Estimate leakGramsPerS,
            boolean leakFound,
            double massG,
            @JsonProperty("pressure_Pa") double pressurePa,
            double fitDurationS,
            String config) {}

    /** The shell's coefficients are absent unless the logs span enough pressures to fit them. */
    record Wavenumber(
            int mode,
            Estimate wavenumberPerM,
            @JsonProperty("pressures_Pa") List<Double> pressuresPa,
            @Nullable List<Double> shell,
            @JsonProperty("u_shell") @Nullable List<Double> shellUncertainties,
            String config) {}

    /** A ring-down or a scan. One that was read from a file has no mode index. */
    record ModeFit(
            @JsonProperty("natural_frequency_Hz") Estimate naturalFrequencyHz,
            @JsonProperty("half_width_Hz") Estimate halfWidthHz,
            Estimate qualityFactor,
            @Nullable Integer mode) {
        /** The clock factor turns the sound card's frequencies into true ones. */
        static ModeFit of(Resonance resonance, double clockFactor, @Nullable Integer mode) {
            return new ModeFit(
                    resonance.frequencyHz().times(clockFactor),
                    resonance.halfWidthHz().times(clockFactor),
                    resonance.quality(),
                    mode);
        }
    }

    /** The audio path during a live run. The clock's error is absent if the lock was too short to measure it. */
    record Audio(
            double audioDelayS,
            long audioDropouts,
            @Nullable Estimate audioClockErrorPpm) {}

    private TankDetails() {}
}
