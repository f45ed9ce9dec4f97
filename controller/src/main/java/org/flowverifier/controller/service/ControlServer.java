package org.flowverifier.controller.service;

import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.flowverifier.controller.ServiceException;
import org.flowverifier.controller.internal.Workers;
import org.flowverifier.controller.loop.Fault;
import org.flowverifier.controller.loop.Live;
import org.flowverifier.controller.service.ControlLink.Call;
import org.flowverifier.controller.service.ControlLink.Reply;
import org.flowverifier.controller.service.internal.JobStep;
import org.flowverifier.metrology.InputException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Answers the command line on a Unix socket, which is open to the service's user and group alone. */
final class ControlServer implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ControlServer.class);
    private static final int MOST_CLIENTS = 32;
    private static final int MOST_UNANSWERED_ABORTS = 64;

    private final Dispatcher dispatcher;
    private final ExecutorService threads =
            new ThreadPoolExecutor(0, MOST_CLIENTS, 1, TimeUnit.MINUTES, new SynchronousQueue<>());
    private final ExecutorService abortAnswers = Workers.single("abort-answers", MOST_UNANSWERED_ABORTS);
    private final ControlListener listener;

    ControlServer(UnixDomainSocketAddress address, Dispatcher dispatcher) {
        this.dispatcher = dispatcher;
        listener = new ControlListener(address.getPath(), this::take);
    }

    /** Stops listening, and waits briefly for the last replies to be sent. */
    @Override
    public void close() throws IOException {
        try {
            listener.close();
        } finally {
            threads.shutdown();
            abortAnswers.shutdown();
        }
        try {
            threads.awaitTermination(2, TimeUnit.SECONDS);
            abortAnswers.awaitTermination(1, TimeUnit.SECONDS);
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    /** An abort is carried out at once, on the listener's thread. Only its reply is left to another thread. */
    private void take(Call call, String user, ControlLink link) {
        boolean abort = Dispatcher.ABORT.equals(call.command());
        if (abort) {
            dispatcher.jobs().abort(user, "by the abort command");
        }
        Runnable serving = () -> serve(call, user, link);
        if (!tryOn(threads, serving) && !(abort && tryOn(abortAnswers, serving))) {
            try (link) {
                link.offer(
                        Reply.of(new ServiceException((abort ? "The stop was ordered, but cannot be confirmed. " : "")
                                + "The service has " + MOST_CLIENTS + " clients already. End some, and try again.")));
            } catch (IOException failure) {
                LOG.debug("Refusing a client", failure);
            }
        }
    }

    private static boolean tryOn(ExecutorService executor, Runnable task) {
        try {
            executor.execute(task);
            return true;
        } catch (RejectedExecutionException full) {
            return false;
        }
    }

    private void serve(Call call, String user, ControlLink link) {
        try (link) {
            link.writeLast(answer(call, link, user));
        } catch (IOException failure) {
            LOG.debug("Serving a client", failure);
        }
    }

    private Reply answer(Call call, ControlLink link, String user) {
        try {
            return dispatcher.answer(call, user, new RemoteWatcher(link, dispatcher.jobs()));
        } catch (InputException refusal) {
            return Reply.of(refusal);
        } catch (ServiceException failure) {
            LOG.warn("{}", failure.getMessage());
            return Reply.of(failure);
        }
    }

    /**
     * If the client disconnects, its run is stopped, so that no fill continues unattended. A client that only stops
     * reading misses progress messages.
     */
    private static final class RemoteWatcher implements Watcher {
        private final ControlLink link;
        private final JobRunner jobs;
        private boolean gone;

        RemoteWatcher(ControlLink link, JobRunner jobs) {
            this.jobs = jobs;
            this.link = link;
        }

        @Override
        public void progress(Live live) {
            try {
                if (!gone) {
                    link.offer(Reply.of(live));
                }
            } catch (IOException failure) {
                gone = true;
            }
        }

        /** Unlike progress, a step is never dropped. It waits in the link until the client reads again. */
        @Override
        public void step(JobStep step) {
            try {
                if (!gone) {
                    link.enqueue(Reply.of(step));
                    link.flush();
                }
            } catch (IOException failure) {
                gone = true;
            }
        }

        @Override
        public boolean confirm(String prompt) {
            try {
                link.enqueue(Reply.asking(prompt));
                link.flush();
                while (!gone && !jobs.isStopping()) {
                    link.flush();
                    if (link.read(Call.class, Duration.ofMillis(100)).isPresent()) {
                        return true;
                    }
                }
            } catch (IOException closed) {
                gone = true;
            }
            return false;
        }

        @Override
        public Optional<Fault> stopRequest() {
            try {
                gone = gone || link.read(Call.class, Duration.ZERO).isPresent();
            } catch (IOException closed) {
                gone = true;
            }
            return gone ? Optional.of(Fault.interrupted("because its command was interrupted")) : Optional.empty();
        }
    }
}
