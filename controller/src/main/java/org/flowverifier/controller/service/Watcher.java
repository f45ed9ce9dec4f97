package org.flowverifier.controller.service;

import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.flowverifier.controller.loop.Acquisition;
import org.flowverifier.controller.loop.Fault;
import org.flowverifier.controller.loop.Live;
import org.flowverifier.controller.loop.Run;
import org.flowverifier.controller.service.internal.JobStep;

/**
 * The observer of a measurement: it is told of progress, and may ask for a stop. Its methods are called on the thread
 * that waits for the result.
 */
public interface Watcher {
    Watcher NOBODY = new Watcher() {
        @Override
        public void progress(Live live) {}

        @Override
        public Optional<Fault> stopRequest() {
            return Optional.empty();
        }
    };

    void progress(Live live);

    /** Is told where a job of several runs stands. */
    default void step(JobStep step) {}

    /** Is polled during the run. It returns the reason once the run should stop. */
    Optional<Fault> stopRequest();

    /** Asks the operator to do something, and blocks until they confirm it. Returns false if there is no operator. */
    default boolean confirm(String prompt) {
        return false;
    }

    /** A watcher like this one, which also stops when the supplier gives a reason. */
    default Watcher stoppedBy(Supplier<Optional<Fault>> other) {
        Watcher inner = this;
        return new Watcher() {
            @Override
            public void progress(Live live) {
                inner.progress(live);
            }

            @Override
            public void step(JobStep step) {
                inner.step(step);
            }

            @Override
            public Optional<Fault> stopRequest() {
                return other.get().or(inner::stopRequest);
            }

            @Override
            public boolean confirm(String prompt) {
                return other.get().isEmpty() && inner.confirm(prompt);
            }
        };
    }

    /** Passes on a submitted run's progress and any stop request, until the run ends. */
    default Run.Ending follow(Run run, Acquisition acquisition) {
        while (!run.hasEnded()) {
            stopRequest().ifPresent(run::stop);
            run.takeProgress().forEach(this::progress);
            pause();
        }
        return acquisition.awaitEnd(run);
    }

    static void pause() {
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(10));
    }
}
