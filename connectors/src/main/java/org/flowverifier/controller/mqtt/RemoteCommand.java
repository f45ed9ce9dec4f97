package org.flowverifier.controller.mqtt;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.flowverifier.metrology.InputException;
import org.jspecify.annotations.Nullable;

/** A message on the command topic. */
record RemoteCommand(
        @Nullable String id,
        @Nullable String command,
        @Nullable String expires,
        @Nullable String task,
        @Nullable Map<String, String> options) {
    static final int MOST_BYTES = 4096;
    static final String STATUS = "status";
    static final String CONFIRM = "confirm";
    static final String ABORT = "abort";
    static final String RESEND = "resend";

    private static final Duration LONGEST_LIFE = Duration.ofMinutes(10);
    private static final List<String> COMMANDS = List.of("measure", "calibrate", ABORT, STATUS, CONFIRM, RESEND);
    private static final List<String> STARTING = List.of("measure", "calibrate");
    private static final Pattern ID = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._:-]{0,63}");
    private static final ObjectMapper LENIENT = new ObjectMapper();
    private static final ObjectMapper STRICT = new ObjectMapper()
            .enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

    /** The id, for the reply to a message that may be invalid in other ways. Null if it has no valid id. */
    static @Nullable String idIn(byte[] payload) {
        try {
            String id = payload.length > MOST_BYTES
                    ? ""
                    : STRICT.readTree(payload).path("id").asText("");
            return ID.matcher(id).matches() ? id : null;
        } catch (IOException malformed) {
            return null;
        }
    }

    static boolean isId(String text) {
        return ID.matcher(text).matches();
    }

    /**
     * True for an abort, even if the message is otherwise invalid. A mistake in its id, or a wrong clock on either
     * side, must not keep a valve open.
     */
    static boolean isAbort(byte[] payload) {
        try {
            return payload.length <= MOST_BYTES
                    && ABORT.equals(LENIENT.readTree(payload).path("command").asText());
        } catch (IOException malformed) {
            return false;
        }
    }

    /** Whether the command is valid, and has an expiry time that is still in the future. */
    static boolean isFresh(byte[] payload, Instant now) {
        try {
            return parse(payload, now).expires != null;
        } catch (InputException stale) {
            return false;
        }
    }

    /** Throws if the command is malformed or has expired. */
    static RemoteCommand parse(byte[] payload, Instant now) {
        if (payload.length > MOST_BYTES) {
            throw new InputException("A command may have " + MOST_BYTES + " bytes at most.");
        } else if (idIn(payload) == null) {
            throw new InputException(
                    "A command is one JSON object, with an id of up to 64 letters, digits and . _ : -");
        }
        try {
            RemoteCommand parsed = STRICT.readValue(payload, RemoteCommand.class);
            if (!COMMANDS.contains(String.valueOf(parsed.command))
                    || (parsed.task != null) != "calibrate".equals(parsed.command)) {
                throw new InputException("The command must be one of " + String.join(", ", COMMANDS)
                        + ". Only calibrate has a task, and it needs one.");
            } else if (STARTING.contains(parsed.command) || parsed.expires != null) {
                Instant expiry =
                        OffsetDateTime.parse(String.valueOf(parsed.expires)).toInstant();
                if (expiry.isBefore(now) || expiry.isAfter(now.plus(LONGEST_LIFE))) {
                    throw new InputException(
                            "The command has expired, or expires more than 10 min ahead. The box's time is "
                                    + now.truncatedTo(ChronoUnit.SECONDS) + ".");
                }
            }
            return parsed;
        } catch (IOException malformed) {
            throw new InputException(
                    "A command's fields are id, command, expires, task and options, all of them text.", malformed);
        } catch (DateTimeParseException noTime) {
            throw new InputException("The command needs expires, a time such as 2026-03-04T10:15:00Z.", noTime);
        }
    }
}
