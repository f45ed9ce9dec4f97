package org.flowverifier.controller;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import org.flowverifier.controller.internal.JsonMappers;

/** The product's JSON: keys in snake case, and absent values left out. */
public final class Json {
    /** The version of the documents' layout. Fields may be added within one. */
    public static final int SCHEMA = 1;

    private static final ObjectMapper MAPPER = JsonMappers.create();

    private Json() {}

    /** Writes the value as JSON on one line. */
    public static String write(Object value) {
        try {
            return MAPPER.writeValueAsString(value);
        } catch (JsonProcessingException impossible) {
            throw new IllegalStateException(impossible);
        }
    }

    public static <T> T read(String json, Class<T> type) throws IOException {
        T value = MAPPER.readValue(json, type);
        if (value == null) {
            throw new IOException("The message is null");
        }
        return value;
    }

    public static JsonNode tree(Object value) {
        return MAPPER.valueToTree(value);
    }

    /** Parses JSON that this program wrote itself, so a syntax error is a bug. */
    public static JsonNode treeOf(String json) {
        try {
            return MAPPER.readTree(json);
        } catch (JsonProcessingException damaged) {
            throw new IllegalStateException(damaged);
        }
    }
}
