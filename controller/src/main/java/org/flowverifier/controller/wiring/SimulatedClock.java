package org.flowverifier.controller.wiring;

import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.flowverifier.drivers.HardwareException;
import org.flowverifier.realtime.Clock;
import org.flowverifier.simulator.PlantException;
import org.flowverifier.simulator.board.SimulatedBoard;

/** Simulated time. A sleep advances the board and its plant, no faster than the given multiple of real time. */
final class SimulatedClock implements Clock, AutoCloseable {
    /** Shorter sleeps cost more than they save. */
    private static final long SHORTEST_SLEEP_NS = TimeUnit.MILLISECONDS.toNanos(5);

    /** If a busy machine falls further behind than this, the clock does not try to catch up. */
    private static final long MOST_BEHIND_NS = TimeUnit.MILLISECONDS.toNanos(500);

    private static final long PAUSE_STEP_NS = TimeUnit.MILLISECONDS.toNanos(20);
    /** A longer pause is cut to this, since the watchdog has tripped long before. */
    private static final long LONGEST_PAUSE_NS = TimeUnit.SECONDS.toNanos(10);

    private final Optional<PauseDetector> pauses;
    private final SimulatedBoard board;
    private final double speed;
    private long realDueNs = System.nanoTime();

    SimulatedClock(SimulatedBoard board, double speed) {
        this.board = board;
        this.speed = speed;
        pauses = Double.isFinite(speed) ? Optional.of(new PauseDetector()) : Optional.empty();
    }

    @Override
    public long nanoTime() {
        return board.nanoTime();
    }

    @Override
    public void sleepUntil(long timeNs) {
        if (Double.isFinite(speed)) {
            realDueNs += (long) ((timeNs - board.nanoTime()) / speed);
            long aheadNs = realDueNs - System.nanoTime();
            if (aheadNs >= SHORTEST_SLEEP_NS) {
                LockSupport.parkNanos(aheadNs);
            } else if (aheadNs < -MOST_BEHIND_NS) {
                realDueNs -= aheadNs;
            }
        }
        try {
            board.advanceTo(timeNs);
            long pausedNs =
                    pauses.isPresent() ? Math.min(LONGEST_PAUSE_NS, pauses.get().takePausedNs()) : 0;
            for (long elapsedNs = PAUSE_STEP_NS; elapsedNs <= pausedNs; elapsedNs += PAUSE_STEP_NS) {
                board.advanceTo(timeNs + elapsedNs);
            }
        } catch (PlantException failure) {
            throw new HardwareException(String.valueOf(failure.getMessage()), failure);
        }
    }

    @Override
    public void close() {
        pauses.ifPresent(PauseDetector::close);
    }
}
