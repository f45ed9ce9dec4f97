package org.flowverifier.controller.service;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.flowverifier.controller.ServiceException;
import org.flowverifier.controller.loop.Acquisition;
import org.flowverifier.controller.loop.Fault;
import org.jspecify.annotations.Nullable;

/**
 * Lets one job at a time use the box, and carries the request to stop it. Its monitor is never held during I/O, so a
 * stop is never delayed.
 */
final class JobLock {
    /**
     * One job's hold on the lock. It is taken before the job is prepared, so that an abort during the preparation is
     * not missed.
     */
    static final class Claim {
        private final String activity;
        private final CompletableFuture<Boolean> ended = new CompletableFuture<>();
        private volatile @Nullable Fault stopRequest;
        private volatile boolean prepared;

        private Claim(String activity) {
            this.activity = activity;
        }

        Optional<Fault> stopRequest() {
            return Optional.ofNullable(stopRequest);
        }

        void notePrepared() {
            prepared = true;
        }

        void release() {
            ended.complete(true);
        }
    }

    private final Acquisition acquisition;
    private volatile @Nullable Claim latest;
    private boolean closed;

    JobLock(Acquisition acquisition) {
        this.acquisition = acquisition;
    }

    synchronized Claim claim(String activity) {
        requireFree();
        acquisition.allowRuns();
        var claim = new Claim(activity);
        latest = claim;
        return claim;
    }

    synchronized void requireFree() {
        if (closed) {
            throw new ServiceException("The service is stopping.");
        }
        current().ifPresent(claim -> {
            throw new ServiceException(
                    claim.activity.equals("measuring")
                            ? "The box is busy with another measurement. Try again when it has ended."
                            : "The box is busy with maintenance. To end that: flowverifier abort");
        });
    }

    /** Stops the current job, and returns its activity. If the job is already stopping, the first reason is kept. */
    synchronized Optional<String> stop(Fault reason) {
        Optional<Claim> running = current();
        running.filter(claim -> claim.stopRequest == null).ifPresent(claim -> {
            claim.stopRequest = reason;
            acquisition.stopRuns(reason);
        });
        return running.map(claim -> claim.activity);
    }

    /** Stops the current job, and refuses new ones. */
    synchronized void close(Fault reason) {
        closed = true;
        var unused = stop(reason);
    }

    boolean isBusy() {
        return current().isPresent();
    }

    boolean isStopping() {
        return current().flatMap(Claim::stopRequest).isPresent();
    }

    /** What the current job is doing. Empty while the job is being prepared, because it may still be refused. */
    Optional<String> activity() {
        return current().filter(claim -> claim.prepared).map(claim -> claim.activity);
    }

    /** Completes when the job that is being stopped has ended, or at once if there is none. */
    CompletableFuture<Boolean> stopped() {
        return current()
                .filter(claim -> claim.stopRequest != null)
                .map(claim -> claim.ended.copy())
                .orElseGet(() -> CompletableFuture.completedFuture(true));
    }

    private Optional<Claim> current() {
        return Optional.ofNullable(latest).filter(claim -> !claim.ended.isDone());
    }
}
