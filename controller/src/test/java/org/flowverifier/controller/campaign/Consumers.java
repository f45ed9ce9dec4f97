package org.flowverifier.controller.campaign;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.flowverifier.controller.loop.FaultException;
import org.jspecify.annotations.Nullable;

/**
 * Stalls the estimator and the recorder, or makes one throw. Each change is made where simulated time waits for them,
 * so that a seed replays whatever the threads do.
 */
final class Consumers {
    /** Far smaller than the box's, so that a few seconds fill it. */
    static final int RING_SIZE = 256;

    private final List<FaultEvent> coming;
    private volatile CompletableFuture<Boolean> gate = CompletableFuture.completedFuture(true);
    private volatile @Nullable FaultKind failing;
    private volatile boolean hasThrown;
    private @Nullable FaultEvent holding;
    private boolean mustHold;
    private double heldS;

    Consumers(Scenario scenario) {
        Set<FaultKind> mine =
                Set.of(FaultKind.SLOW_CONSUMER, FaultKind.FULL_RING, FaultKind.THROWING_CONSUMER, FaultKind.FULL_DISK);
        coming = new ArrayList<>(scenario.events().stream()
                .filter(event -> mine.contains(event.kind()))
                .sorted(Comparator.comparingDouble(FaultEvent::atS))
                .toList());
    }

    /** How long the readings take to fill the ring. */
    static double ringS(Rig rig) {
        return RING_SIZE * (rig == Rig.PISTON ? 0.1 : 0.01);
    }

    /** On the loop's thread, at each point where it would wait. */
    boolean areAwaited(double timeS) {
        if (holding != null) {
            // Waits are a tenth of the ring apart at most, so a slow consumer still leaves it room.
            if (Double.isFinite(holding.lastsS()) && timeS - heldS < holding.lastsS()) {
                return false;
            }
            release();
        } else if (!coming.isEmpty() && coming.get(0).ageS(timeS) >= 0) {
            holding = coming.remove(0);
            heldS = timeS;
            mustHold = true;
        }
        return true;
    }

    /** On the loop's thread, before each cycle. After a wait the ring is empty. */
    void beforeCycle() {
        if (mustHold) {
            mustHold = false;
            gate = new CompletableFuture<>();
        }
    }

    /** Lets them go on, or throw. */
    void release() {
        if (holding != null && holding.kind().mustLatch()) {
            failing = holding.kind();
        }
        holding = null;
        mustHold = false;
        gate.complete(true);
    }

    boolean hasThrown() {
        return hasThrown;
    }

    void beforeEstimator() {
        gate.join();
        if (failing == FaultKind.THROWING_CONSUMER) {
            hasThrown = true;
            throw new IllegalStateException("an injected bug");
        }
    }

    /** Fails as a recording does when its file cannot be written. */
    void beforeRecorder() {
        gate.join();
        if (failing == FaultKind.FULL_DISK) {
            hasThrown = true;
            throw new FaultException("storage", "No space left on device. Inspect the disk and its free space.");
        }
    }
}
