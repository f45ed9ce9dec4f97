package org.flowverifier.controller.service;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.flowverifier.controller.journal.AuditLog;
import org.flowverifier.controller.loop.Acquisition;
import org.flowverifier.controller.loop.Fault;
import org.jspecify.annotations.Nullable;

/**
 * Writes each latched fault to the audit log once. The control loop, which latches it, must not write to the disk
 * itself.
 */
final class FaultAudit implements AutoCloseable {
    private static final long WATCH_MS = 100;

    private final Acquisition acquisition;
    private final AuditLog audit;
    private final CountDownLatch closing = new CountDownLatch(1);
    private @Nullable Fault noted;

    FaultAudit(Acquisition acquisition, AuditLog audit) {
        this.acquisition = acquisition;
        this.audit = audit;
        var thread = new Thread(this::watch, "fault-audit");
        thread.setDaemon(true);
        thread.start();
    }

    /** A fault that comes back after a reset is equal to the old one, but is another object. */
    @SuppressWarnings("ReferenceEquality")
    synchronized void catchUp() {
        Fault fault = acquisition.fault().orElse(null);
        if (fault != null && fault != noted) {
            audit.add("fault", AuditLog.SERVICE, fault.code() + ": " + fault.message());
        }
        noted = fault;
    }

    @Override
    public void close() {
        closing.countDown();
        catchUp();
    }

    private void watch() {
        try {
            while (!closing.await(WATCH_MS, TimeUnit.MILLISECONDS)) {
                catchUp();
            }
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
