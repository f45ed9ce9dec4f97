package org.flowverifier.controller.service;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.flowverifier.controller.ServiceException;
import org.flowverifier.controller.loop.Acquisition;
import org.flowverifier.controller.loop.Fault;
import org.jspecify.annotations.Nullable;

/** Which job has the box, and the order to stop it. Its lock is never held over any I/O, so a stop cannot be kept waiting. */
final class JobLock {
    /** One job's hold on the box, from before it is prepared, so that no stop falls between the two. */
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

    /** Gives the activity that it stops. The first reason stands. */
    synchronized Optional<String> stop(Fault reason) {
        Optional<Claim> running = current();
        running.filter(claim -> claim.stopRequest == null).ifPresent(claim -> {
            claim.stopRequest = reason;
            acquisition.stopRuns(reason);
        });
        return running.map(claim -> claim.activity);
    }

    /** Stops the job, and lets no other begin. */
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

    /** Not that of a job that may yet be refused. */
    Optional<String> activity() {
        return current().filter(claim -> claim.prepared).map(claim -> claim.activity);
    }

    /** Done once the job that is being stopped has ended. */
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
