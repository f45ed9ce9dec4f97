package org.flowverifier.controller.cli.internal.common;

/** Loads a slow library on a second thread while the command does other work, so that it is ready when it is needed. */
public final class Preloading {
    private Preloading() {}

    /** The work must have no lasting effect, since the command may end before it does. */
    public static void start(Runnable work) {
        var thread = new Thread(work, "preloading");
        thread.setDaemon(true);
        thread.start();
    }
}
