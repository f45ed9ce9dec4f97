package org.flowverifier.controller.service;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import org.flowverifier.controller.result.Request;
import org.flowverifier.controller.service.internal.StatusPage;
import org.flowverifier.metrology.InputException;

/**
 * The call for a status page, and its reply. The client's side uses only Jackson's parser, because setting up Jackson's
 * mapper takes longer than all the rest of the command.
 */
final class StatusPageCall {
    static final String COMMAND = "status-page";

    private StatusPageCall() {}

    static byte[] encode(StatusPage.Format format) {
        return String.join(
                        "",
                        "{\"command\":\"" + COMMAND + "\",\"request\":{\"options\":{\"json\":\"",
                        String.valueOf(format.json()),
                        "\",\"width\":\"",
                        String.valueOf(format.width()),
                        "\"}}}\n")
                .getBytes(StandardCharsets.UTF_8);
    }

    static StatusPage.Format format(Request.Text call) {
        try {
            return new StatusPage.Format(
                    Boolean.parseBoolean(call.option("json").orElse("")),
                    Integer.parseInt(call.option("width").orElse("")));
        } catch (NumberFormatException malformed) {
            throw new InputException("A status page needs a width in columns.", malformed);
        }
    }

    /** Empty if the reply is anything but a page, such as an older service's refusal. */
    static Optional<StatusPage> decode(String reply) throws IOException {
        try (JsonParser parser = new JsonFactory().createParser(reply)) {
            if (parser.nextToken() != JsonToken.START_OBJECT
                    || !"page".equals(parser.nextFieldName())
                    || parser.nextToken() != JsonToken.START_OBJECT) {
                return Optional.empty();
            }
            String text = null;
            Boolean healthy = null;
            for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
                switch (name) {
                    case "text" -> text = parser.nextTextValue();
                    case "healthy" -> healthy = parser.nextBooleanValue();
                    default -> parser.nextToken();
                }
                parser.skipChildren();
            }
            return text == null || healthy == null ? Optional.empty() : Optional.of(new StatusPage(text, healthy));
        }
    }
}
