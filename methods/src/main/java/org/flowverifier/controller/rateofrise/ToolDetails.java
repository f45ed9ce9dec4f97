package org.flowverifier.controller.rateofrise;

import com.fasterxml.jackson.annotation.JsonProperty;
import org.flowverifier.metrology.uncertainty.Estimate;

/**
 * The {@code details} of each tool's result. The JSON keys are fixed. A component named {@code config} is a line to paste
 * into the config.
 */
final class ToolDetails {
    private ToolDetails() {}

    /** @param leastFlowSccm the smallest flow that can be measured with this leak, under {@code max_leak} */
    record LeakCheck(@JsonProperty("leak_mol_s") Estimate leakMolPerS, Estimate leakSccm, double leastFlowSccm) {}

    record Zero(@JsonProperty("zero_Pa") Estimate zeroPa, String config) {}

    /** @param changePercent from the volume in the config */
    record Volume(Estimate volumeM3, double changePercent, String config) {}

    record StrayVolume(Estimate strayVolumeM3, double percentOfVessel, String config) {}

    record TemperatureRise(
            double flowSccm,
            @JsonProperty("temperature_rise_K") Estimate riseK) {}
}
