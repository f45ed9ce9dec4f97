package org.flowverifier.controller.internal;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The active alerts of one part of the service. Any thread may use it. */
public final class Alerts {
    private static final Logger LOG = LoggerFactory.getLogger(Alerts.class);

    private final Map<String, Alert> standing = new ConcurrentSkipListMap<>();

    /** Raises an alert, and logs it if it is new. */
    public void raise(String code, String message) {
        if (!standing.containsKey(code)) {
            LOG.warn("{}", message);
        }
        raiseQuietly(code, message);
    }

    /** An alert that is already active gets the new message, and keeps its time. */
    public void raiseQuietly(String code, String message) {
        standing.merge(
                code,
                new Alert(
                        code,
                        message,
                        Instant.now().truncatedTo(ChronoUnit.SECONDS).toString()),
                (old, next) -> new Alert(code, message, old.since()));
    }

    /** Restores an alert that began before this process did, and has been logged already. */
    public void restore(Alert alert) {
        standing.put(alert.code(), alert);
    }

    public void clear(String code) {
        standing.remove(code);
    }

    public List<Alert> all() {
        return List.copyOf(standing.values());
    }
}
