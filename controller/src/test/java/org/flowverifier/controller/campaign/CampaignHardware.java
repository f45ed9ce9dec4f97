package org.flowverifier.controller.campaign;

import java.time.Instant;
import java.time.InstantSource;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.flowverifier.controller.loop.Hardware;
import org.flowverifier.drivers.Board;
import org.flowverifier.drivers.audio.AudioDevice;
import org.flowverifier.realtime.Clock;

/** The rig as the controller sees it, with a wall clock that jumps. Once the run is over it holds time still. */
final class CampaignHardware implements Hardware, Clock {
    /** Short of the watchdog's 1.6 s, so that it is the loop that must have made the rig safe. */
    static final double AFTERMATH_S = 1.45;

    private static final Instant BOOT = Instant.parse("2026-03-04T10:15:00Z");
    private static final long TIMEOUT_S = 120;

    private final Hardware rig;
    private final Scenario scenario;
    private final Consumers consumers;
    private final CompletableFuture<Boolean> resultMade = new CompletableFuture<>();
    private final CompletableFuture<Boolean> aftermathOver = new CompletableFuture<>();
    private final CompletableFuture<Boolean> judged = new CompletableFuture<>();
    private volatile double endS = Double.POSITIVE_INFINITY;

    CampaignHardware(Hardware rig, Scenario scenario, Consumers consumers) {
        this.rig = rig;
        this.scenario = scenario;
        this.consumers = consumers;
    }

    /** On the loop's thread. */
    void noteEnd() {
        endS = Math.min(endS, nowS());
        consumers.release();
    }

    double endS() {
        return endS;
    }

    /** Lets the loop run on for a moment, and holds it again. */
    void awaitAftermath() {
        resultMade.complete(true);
        aftermathOver.orTimeout(TIMEOUT_S, TimeUnit.SECONDS).join();
    }

    /** Lets the loop go, so that it can be closed. */
    void dismiss() {
        resultMade.complete(true);
        judged.complete(true);
    }

    @Override
    public long nanoTime() {
        return rig.clock().nanoTime();
    }

    @Override
    public void sleepUntil(long timeNs) {
        if (nowS() >= endS + AFTERMATH_S) {
            aftermathOver.complete(true);
            judged.join();
        } else if (nowS() >= endS) {
            resultMade.join();
        } else {
            consumers.beforeCycle();
        }
        rig.clock().sleepUntil(timeNs);
    }

    @Override
    public boolean waitsForConsumers() {
        return nowS() >= endS || consumers.areAwaited(nowS());
    }

    @Override
    public InstantSource wallClock() {
        return () -> wallTime(nowS());
    }

    Instant wallTime(double timeS) {
        double jumpedS = scenario.all(FaultKind.CLOCK_JUMP)
                .filter(jump -> jump.ageS(timeS) >= 0)
                .mapToDouble(FaultEvent::size)
                .sum();
        return BOOT.plusSeconds(Math.round(timeS + jumpedS));
    }

    @Override
    public Board board() {
        return rig.board();
    }

    @Override
    public Clock clock() {
        return this;
    }

    @Override
    public boolean isSimulated() {
        return true;
    }

    @Override
    public AudioDevice audio() {
        return rig.audio();
    }

    @Override
    public void close() {
        rig.close();
    }

    private double nowS() {
        return nanoTime() / 1e9;
    }
}
