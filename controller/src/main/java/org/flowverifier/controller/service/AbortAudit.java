package org.flowverifier.controller.service;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.flowverifier.controller.internal.Workers;
import org.flowverifier.controller.journal.AuditLog;

/** Writes aborts to the audit log on a thread of its own, so that a slow disk holds up none of them. */
final class AbortAudit {
    private static final int MOST_WAITING = 64;

    private final AuditLog audit;
    private final ExecutorService writer = Workers.single("abort-audit", MOST_WAITING);
    private final AtomicLong unlogged = new AtomicLong();
    private volatile CompletableFuture<Void> latest = CompletableFuture.completedFuture(null);

    AbortAudit(AuditLog audit) {
        this.audit = audit;
    }

    void add(String user, String detail) {
        try {
            latest = CompletableFuture.runAsync(
                    () -> {
                        long more = unlogged.getAndSet(0);
                        audit.add(
                                "abort",
                                user,
                                detail + (more == 0 ? "" : " " + more + " more came too fast to be logged."));
                    },
                    writer);
        } catch (RejectedExecutionException full) {
            unlogged.incrementAndGet();
        }
    }

    /** Blocks for up to a second, until the waiting entries have been written. */
    void catchUp() {
        latest.thenApply(written -> true)
                .completeOnTimeout(false, 1, TimeUnit.SECONDS)
                .join();
    }
}
