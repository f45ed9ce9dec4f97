package org.flowverifier.controller.result.internal;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.module.SimpleModule;
import java.io.IOException;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.flowverifier.controller.internal.JsonMappers;
import org.flowverifier.metrology.uncertainty.Estimate;

/**
 * Turns a method's record of details into the map that a result holds, and back. Keys are the components' names in snake
 * case, or their {@code @JsonProperty}. A null is left out, and a {@code @JsonUnwrapped} record is flattened. An {@link
 * Estimate} becomes two keys: its value, and its standard uncertainty under the same name with u_ in front.
 */
public final class DetailsRecords {
    private static final ObjectMapper MAPPER = JsonMappers.create()
            .registerModule(new SimpleModule().addSerializer(Estimate.class, new JsonSerializer<>() {
                @Override
                public void serialize(Estimate estimate, JsonGenerator json, SerializerProvider unused)
                        throws IOException {
                    String key = json.getOutputContext().getCurrentName();
                    json.writeNumber(estimate.value());
                    json.writeNumberField("u_" + key, estimate.standardUncertainty());
                }
            }));

    private DetailsRecords() {}

    /** The first conversion takes a tenth of a second, because it sets up the JSON library. This makes one. */
    public static void preload() {
        record Trial(double value, Estimate estimate, String text) {}
        var unused = toMap(new Trial(0, Estimate.of(0, 0), ""));
    }

    public static Map<String, Object> toMap(Record details) {
        return Collections.unmodifiableMap(
                MAPPER.convertValue(details, new TypeReference<LinkedHashMap<String, Object>>() {}));
    }

    /** Reads the keys that the record names, and ignores the rest. Its components must not be estimates. */
    public static <T extends Record> T fromMap(Map<String, Object> details, Class<T> type) {
        return MAPPER.convertValue(details, type);
    }

    /** A line to paste into the config, for a tool's {@code config} detail. */
    public static String configLine(String key, Estimate value, String unit) {
        return key + " = \"" + value.concise() + " " + unit + '"';
    }
}
