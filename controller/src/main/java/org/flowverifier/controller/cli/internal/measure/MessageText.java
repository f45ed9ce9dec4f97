package org.flowverifier.controller.cli.internal.measure;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.flowverifier.controller.Json;
import org.flowverifier.controller.cli.internal.text.FigureText;
import org.flowverifier.controller.cli.internal.text.Table;

/** The fields of a result's MQTT message that a plant system usually needs, taken from the message as it arrived. */
final class MessageText {
    private static final List<String> ESSENTIALS = List.of(
            "id",
            "sequence",
            "mfc",
            "gas",
            "simulated",
            "valid",
            "flow.sccm",
            "flow.mol_s",
            "relative_expanded_uncertainty",
            "error_percent",
            "details.gain_error_percent",
            "verdict");

    private MessageText() {}

    static Table addTo(Table table, String topic, String message) {
        JsonNode document = Json.treeOf(message);
        table.section("Received over MQTT on " + topic + ":");
        for (String field : ESSENTIALS) {
            JsonNode value = document.at("/" + field.replace('.', '/'));
            if (!value.isMissingNode()) {
                table.verbatim(field, value.isDouble() ? FigureText.digits(value.doubleValue(), 6) : value.toString());
            }
        }
        return table.note("The whole message has " + message.getBytes(StandardCharsets.UTF_8).length
                + " bytes of JSON. Add --json to see it.");
    }
}
