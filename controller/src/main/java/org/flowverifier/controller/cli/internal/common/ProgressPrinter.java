package org.flowverifier.controller.cli.internal.common;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.flowverifier.controller.cli.internal.text.StatusText;
import org.flowverifier.controller.loop.Fault;
import org.flowverifier.controller.loop.Live;
import org.flowverifier.controller.service.Watcher;
import org.flowverifier.metrology.Words;
import org.flowverifier.realtime.Clock;

/** Prints a line for each stage, and one now and then within a long stage. */
public final class ProgressPrinter implements Watcher {
    private static final long QUIET_NS = TimeUnit.SECONDS.toNanos(1);

    private final PrintWriter out;
    private final Interrupts interrupts;
    private String stage = "";
    private long enteredNs;
    private long printedNs;

    public ProgressPrinter(PrintWriter out, Interrupts interrupts) {
        this.out = out;
        this.interrupts = interrupts;
    }

    @Override
    public void progress(Live live) {
        long nowNs = System.nanoTime();
        if (!live.stage().equals(stage)) {
            stage = live.stage();
            enteredNs = nowNs;
        } else if (nowNs - printedNs < Math.max(QUIET_NS, (nowNs - enteredNs) / 5)) {
            return;
        }
        printedNs = nowNs;
        out.println(Words.format(
                "%7.1f s  %-11s %s",
                Math.max(0, Objects.requireNonNullElse(live.runTimeS(), 0.0)), stage, StatusText.sensors(live)));
    }

    @Override
    public Optional<Fault> stopRequest() {
        return interrupts.received().map(name -> Fault.interrupted("by " + name));
    }

    @Override
    public boolean confirm(String prompt) {
        out.println(prompt);
        // On a thread of its own, so that Ctrl-C need not wait for Enter.
        CompletableFuture<Boolean> entered = CompletableFuture.supplyAsync(ProgressPrinter::readLine);
        while (!entered.isDone() && interrupts.received().isEmpty()) {
            Clock.system().sleepUntil(System.nanoTime() + QUIET_NS / 20);
        }
        return interrupts.received().isEmpty() && entered.join();
    }

    private static boolean readLine() {
        try {
            int next = System.in.read();
            while (next >= 0 && next != '\n') {
                next = System.in.read();
            }
            return next >= 0;
        } catch (IOException closed) {
            return false;
        }
    }
}
