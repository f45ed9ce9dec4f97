package org.flowverifier.controller.mqtt;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.tahu.protobuf.SparkplugBProto.DataType;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload;
import org.flowverifier.controller.Json;

/** The box's metrics. None has an alias. */
final class SparkplugMetrics {
    static final String REBIRTH = "Node Control/Rebirth";

    private SparkplugMetrics() {}

    static Payload.Metric birthNumber(long bdSeq, long nowMs) {
        return named("bdSeq", DataType.Int64, nowMs).setLongValue(bdSeq).build();
    }

    static Payload.Metric rebirth(long nowMs) {
        return flag(REBIRTH, false, nowMs);
    }

    /** The status and live metrics, taken from the JSON documents of the plain MQTT topics. */
    static List<Payload.Metric> ofNow(Publisher.Feed feed, long nowMs) {
        JsonNode status = Json.tree(feed.status().get());
        JsonNode live = Json.tree(feed.live().get());
        return List.of(
                text("Status/State", status.path("state"), nowMs),
                text("Status/Fault", status.at("/fault/code"), nowMs),
                flag("Status/Simulated", status.path("simulated").asBoolean(), nowMs),
                text("Live/Stage", live.path("stage"), nowMs),
                number("Live/Pressure Pa", live.path("pressure_Pa"), nowMs),
                number("Live/Wall temperature K", live.path("wall_temperature_K"), nowMs));
    }

    /**
     * A result's metrics, with the result's own time. An invalid result's flow is null, because a trend chart would
     * show it without the validity flag.
     */
    static List<Payload.Metric> ofResult(JsonNode result, long nowMs, boolean historical) {
        long atMs =
                result.has("time") ? Instant.parse(result.path("time").asText()).toEpochMilli() : nowMs;
        JsonNode sound = result.path("valid").asBoolean() ? result : result.path("");
        return Stream.of(
                        text("Result/Id", result.path("id"), atMs),
                        text("Result/Gas", result.path("gas"), atMs),
                        text("Result/MFC", result.path("mfc"), atMs),
                        flag("Result/Valid", result.path("valid").asBoolean(), atMs),
                        flag("Result/Simulated", result.path("simulated").asBoolean(), atMs),
                        number("Result/Flow sccm", sound.at("/flow/sccm"), atMs),
                        number("Result/Flow mol_s", sound.at("/flow/mol_s"), atMs),
                        number(
                                "Result/Relative expanded uncertainty",
                                sound.path("relative_expanded_uncertainty"),
                                atMs),
                        number("Result/Error percent", sound.path("error_percent"), atMs),
                        text("Result/Verdict", sound.path("verdict"), atMs))
                .map(metric ->
                        historical ? metric.toBuilder().setIsHistorical(true).build() : metric)
                .toList();
    }

    private static Payload.Metric text(String name, JsonNode value, long atMs) {
        Payload.Metric.Builder metric = named(name, DataType.String, atMs);
        return (value.isTextual() ? metric.setStringValue(value.asText()) : metric.setIsNull(true)).build();
    }

    private static Payload.Metric number(String name, JsonNode value, long atMs) {
        Payload.Metric.Builder metric = named(name, DataType.Double, atMs);
        return (value.isNumber() ? metric.setDoubleValue(value.asDouble()) : metric.setIsNull(true)).build();
    }

    private static Payload.Metric flag(String name, boolean value, long atMs) {
        return named(name, DataType.Boolean, atMs).setBooleanValue(value).build();
    }

    private static Payload.Metric.Builder named(String name, DataType type, long atMs) {
        return Payload.Metric.newBuilder()
                .setName(name)
                .setDatatype(type.getNumber())
                .setTimestamp(atMs);
    }
}
