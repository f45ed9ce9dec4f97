package org.flowverifier.controller.service;

import java.util.Map;
import java.util.function.BiConsumer;
import org.flowverifier.controller.ServiceException;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.mqtt.CommandDesk;
import org.flowverifier.controller.result.Request;
import org.flowverifier.controller.result.Result;
import org.jspecify.annotations.Nullable;

/** The box, as MQTT's commands see it. */
record RemoteBox(Config config, Verifier verifier) implements CommandDesk.Box {
    @Override
    public void start(
            String task, Map<String, String> options, BiConsumer<@Nullable Result, @Nullable Throwable> ended) {
        Verifier.Job<Result> job = verifier.start(new Request.Text(config.rig().methodName(), task, options));
        var waiter = new Thread(
                () -> {
                    try {
                        ended.accept(job.await(Watcher.NOBODY), null);
                    } catch (ServiceException failure) {
                        ended.accept(null, failure);
                    }
                },
                "remote-command");
        waiter.setDaemon(true);
        waiter.start();
    }

    @Override
    public boolean abort() {
        return verifier.abort("mqtt", "by a command over MQTT");
    }

    @Override
    public void requireStopped() {
        verifier.requireStopped();
    }

    @Override
    public long abortCount() {
        return verifier.abortCount();
    }

    @Override
    public boolean isStopping() {
        return verifier.isStopping();
    }

    @Override
    public boolean isBusy() {
        return verifier.isBusy();
    }

    @Override
    public Object status() {
        return verifier.status();
    }
}
