package org.flowverifier.controller.mqtt;

import org.flowverifier.controller.Json;
import org.flowverifier.controller.result.Result;
import org.jspecify.annotations.Nullable;

/**
 * A message on the reply topic.
 *
 * @param outcome accepted, done, refused, busy or failed
 * @param resent how many results a resend command published
 */
record Reply(
        int schema,
        @Nullable String id,
        String outcome,
        @Nullable String error,
        @Nullable Result result,
        @Nullable Object status,
        @Nullable Long resent) {
    static Reply of(@Nullable String id, String outcome, @Nullable String error) {
        return new Reply(Json.SCHEMA, id, outcome, error, null, null, null);
    }

    /** This reply without its result or status, for a broker whose size limit it exceeds. */
    Reply shortened() {
        return of(
                id,
                outcome,
                "The whole reply is too large for the broker."
                        + (result == null ? "" : " Its result is " + result.id() + " in the journal."));
    }
}
