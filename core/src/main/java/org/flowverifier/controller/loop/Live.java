package org.flowverifier.controller.loop;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The latest values. One that no working sensor gives is absent. The readings are the rig's own further ones. */
public record Live(
        int schema,
        boolean simulated,
        String stage,
        @Nullable Double runTimeS,
        @JsonProperty("pressure_Pa") @Nullable Double pressurePa,
        @JsonProperty("wall_temperature_K") @Nullable Double wallK,
        List<String> openValves,
        @Nullable Map<String, Double> readings) {}
