package org.flowverifier.controller.internal;

import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Threads for work that its caller must not wait for. */
public final class Workers {
    private Workers() {}

    /** Runs tasks in order, and rejects one if too many are waiting. Its thread ends when idle, so it needs no closing. */
    public static ExecutorService single(String name, int mostWaiting) {
        var worker = new ThreadPoolExecutor(1, 1, 1, TimeUnit.MINUTES, new ArrayBlockingQueue<>(mostWaiting), task -> {
            var thread = new Thread(task, name);
            thread.setDaemon(true);
            return thread;
        });
        worker.allowCoreThreadTimeOut(true);
        return worker;
    }
}
