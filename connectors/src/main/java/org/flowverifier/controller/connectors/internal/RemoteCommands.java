package org.flowverifier.controller.connectors.internal;

import java.util.Map;
import java.util.function.BiConsumer;
import org.flowverifier.controller.result.Result;
import org.jspecify.annotations.Nullable;

/** The commands that a plant system may give. They pass the same checks, and reach the same audit log, as the command line's. */
public interface RemoteCommands {
    /**
     * Starts a run. Throws {@code InputException} if the options are wrong, and {@code ServiceException} if the box is busy or
     * has a fault. It writes to the journal, so do not call it on a thread that must be free to receive an abort.
     *
     * @param task "measure", or a task of {@code calibrate}
     * @param options named as on the command line, without the dashes
     * @param ended is given the result or the failure, on another thread
     */
    void start(String task, Map<String, String> options, BiConsumer<@Nullable Result, @Nullable Throwable> ended);

    /** Tells the control loop to stop, without blocking. Returns false if nothing was running. */
    boolean abort();

    /** After an abort, blocks until the valves are shut. Throws {@code ServiceException} if that times out. */
    void requireStopped();

    /** The number of aborts so far, from any source. It lets a connector cancel the commands that it has queued. */
    long abortCount();

    /** Whether a job has been told to stop, and has not yet ended. */
    boolean isStopping();

    boolean isBusy();

    /** The answer to a status command, to be written as JSON. */
    Object status();
}
