package org.flowverifier.controller.loop;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The latest values. A value is null if no working sensor gives it. The readings are those of the rig's {@link
 * Instrument}.
 *
 * @param flowEstimateMolPerS the run's flow so far, without its corrections. Null until the run has one
 */
public record Live(
        int schema,
        boolean simulated,
        String stage,
        @Nullable Double runTimeS,
        @JsonProperty("pressure_Pa") @Nullable Double pressurePa,
        @JsonProperty("wall_temperature_K") @Nullable Double wallK,
        List<String> openValves,
        @Nullable Map<String, Double> readings,
        @JsonProperty("flow_estimate_mol_s") @Nullable Double flowEstimateMolPerS) {
    /** Without an estimate of the flow. */
    public Live(
            int schema,
            boolean simulated,
            String stage,
            @Nullable Double runTimeS,
            @Nullable Double pressurePa,
            @Nullable Double wallK,
            List<String> openValves,
            @Nullable Map<String, Double> readings) {
        this(schema, simulated, stage, runTimeS, pressurePa, wallK, openValves, readings, null);
    }
}
