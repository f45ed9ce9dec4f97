package org.flowverifier.controller.mqtt;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.flowverifier.controller.Json;
import org.flowverifier.controller.journal.internal.Outbox;
import org.flowverifier.metrology.InputException;
import org.jspecify.annotations.Nullable;

/** One resend command, and its progress. */
final class ResendRequest {
    static final int MOST_RESULTS = 10_000;

    private final String id;
    private final long from;
    private final long to;
    private long next;
    private long sent;
    private long tooLarge;

    /**
     * Throws if the range is malformed, is too long or starts after the last result. A range that ends after the last
     * result is cut there.
     */
    ResendRequest(String id, Map<String, String> options, long lastSequence) {
        if (!options.containsKey("from") || !Set.of("from", "to").containsAll(options.keySet())) {
            throw new InputException(
                    "resend has the options from and, if wanted, to: the first and the last sequence.");
        }
        this.id = id;
        from = sequence("from", options.get("from"));
        long wanted = options.containsKey("to") ? sequence("to", options.get("to")) : Long.MAX_VALUE;
        to = Math.min(wanted, lastSequence);
        if (wanted < from) {
            throw new InputException("The option to must not be less than from.");
        } else if (from > lastSequence) {
            throw new InputException("There is no result " + from + ". The last sequence is " + lastSequence + ".");
        } else if (to - from >= MOST_RESULTS) {
            throw new InputException("One command resends up to " + MOST_RESULTS + " results. Ask for those up to "
                    + (from + MOST_RESULTS - 1) + ", and then for the rest.");
        }
        next = from;
    }

    /** The next results to send. Empty when the range is finished. */
    List<Outbox.Message> upcoming(Outbox outbox, int most) {
        return outbox.withSequences(next, to, most);
    }

    void note(Outbox.Message message, boolean published) {
        next = Objects.requireNonNull(message.sequence()) + 1;
        sent += published ? 1 : 0;
        tooLarge += published ? 0 : 1;
    }

    Reply reply() {
        long missing = to - from + 1 - sent - tooLarge;
        String error = ((missing == 0 ? "" : "Not in the journal: " + missing + " of these results. ")
                        + (tooLarge == 0 ? "" : "Too large for the broker: " + tooLarge + " of these results."))
                .strip();
        return new Reply(
                Json.SCHEMA, id, error.isEmpty() ? "done" : "failed", error.isEmpty() ? null : error, null, null, sent);
    }

    private static long sequence(String option, @Nullable String text) {
        if (text == null || !text.matches("[1-9][0-9]{0,17}")) {
            throw new InputException("The option " + option + " must be a sequence: a whole number from 1.");
        }
        return Long.parseLong(text);
    }
}
