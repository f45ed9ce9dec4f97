package org.flowverifier.controller.loop;

import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.flowverifier.drivers.Board;
import org.flowverifier.drivers.HardwareException;
import org.flowverifier.drivers.Valve;
import org.flowverifier.metrology.InputException;
import org.flowverifier.realtime.Delays;
import org.flowverifier.realtime.Ring;
import org.flowverifier.realtime.internal.Planner;
import org.jspecify.annotations.Nullable;

/**
 * The body of the control loop. Each cycle reads the sensors, steps the sequence, checks the interlocks, writes the
 * valves and publishes a sample. Nothing else writes to the valves or to the ring buffer. A cycle allocates no
 * memory, unless it raises a fault or refuses a run.
 */
final class ControlLoop {
    private static final Set<Valve> ALL_SHUT = Set.of();
    private static final int CYCLES_BETWEEN_EMPTY_SAMPLES = 100;

    private final Board board;
    private final Instrument instrument;
    private final Inputs inputs;
    private final Interlocks interlocks;
    private final FaultLatch faults;
    private final Ring<Sample> ring;
    private final int idlePeriods;
    final Delays decisions = new Delays();
    /** The loop keeps its full rate while this is above zero. Any thread may change it. */
    final AtomicInteger fullRateHolds = new AtomicInteger();

    private final Sample sample = new Sample();
    private final Consumer<Sample> copySample = sample::copyTo;
    private final AtomicReference<@Nullable Run> submitted = new AtomicReference<>();
    private volatile @Nullable Fault stopOrder;
    private volatile boolean mustStart = true;
    private volatile boolean ready;
    private Set<Valve> valves = ALL_SHUT;
    private @Nullable Run run;
    private long runStartNs;
    private long lostBeforeRun;
    private long overruns;
    private volatile long lostSamples;
    private long readNs;
    private boolean deciding;
    private int quietCycles;
    private boolean madeSafe;
    private int periods = 1;

    ControlLoop(
            Board board,
            Instrument instrument,
            double maxPressurePa,
            FaultLatch faults,
            Ring<Sample> ring,
            Planner planner) {
        sample.planner = planner;
        this.board = board;
        this.faults = faults;
        this.ring = ring;
        this.instrument = instrument;
        inputs = new Inputs(board, instrument);
        idlePeriods = inputs.idlePeriods();
        interlocks = new Interlocks(maxPressurePa, board.watchdog());
    }

    /** Any thread may call it. Returns false if a run is already under way. */
    boolean submit(Run next) {
        return submitted.compareAndSet(null, next);
    }

    /** Any thread may call it. While a reason is set, every run ends in its next cycle. Null clears the reason. */
    void orderStop(@Nullable Fault reason) {
        stopOrder = reason;
    }

    boolean isStopOrdered() {
        return stopOrder != null;
    }

    Optional<Run> submittedRun() {
        return Optional.ofNullable(submitted.get());
    }

    long lostSamples() {
        return lostSamples;
    }

    boolean hasRun() {
        return submitted.get() != null;
    }

    /**
     * Any thread may call it. The next cycle without a run clears the fault, restarts the chips and arms the latch
     * again.
     */
    void requestStart() {
        mustStart = true;
    }

    boolean isStartPending() {
        return mustStart;
    }

    /** Whether every sensor has been read, and the valves have power. */
    boolean isReady() {
        return ready;
    }

    /** Returns how many periods from now the next cycle is due. It is more than one only while every valve stays shut. */
    int planNextCycle() {
        boolean idle = ready && !mustStart && submitted.get() == null && fullRateHolds.get() == 0;
        periods = idle ? idlePeriods : 1;
        return periods;
    }

    void cycle(long nowNs) {
        try {
            if (mustStart && run == null) {
                start(nowNs);
            }
            acceptRun(nowNs);
            control(nowNs);
        } catch (RuntimeException | Error failure) {
            faults.trip(failure);
        }
        if (faults.isTripped()) {
            makeSafe(nowNs);
        }
    }

    private void start(long nowNs) {
        ready = false;
        madeSafe = false;
        faults.reset();
        mustStart = false;
        interlocks.start();
        board.watchdog().start(nowNs);
        inputs.start(nowNs);
    }

    private void acceptRun(long nowNs) {
        if (run == null) {
            run = submitted.get();
            runStartNs = nowNs;
            lostBeforeRun = inputs.missedCount() + overruns;
        }
    }

    private void control(long nowNs) {
        boolean fresh = inputs.read(nowNs, periods, runStartNs, sample);
        if (!faults.isTripped()) {
            interlocks.readLatch();
        }
        deciding = fresh;
        readNs = fresh ? System.nanoTime() : 0;
        // The run begins with the first reading after the box is ready.
        Run current = ready && !faults.isTripped() ? run : null;
        sample.run = current;
        sample.stage = current == null ? Sample.IDLE : current.sequence.stage();
        sample.valves = valves;
        if (!faults.isTripped()) {
            inputs.check();
            interlocks.check(sample, valves);
            Fault stopped = run == null ? null : reasonToStop(run);
            if (stopped != null) {
                endRun(stopped, fresh);
                return;
            } else if (fresh && current != null && !advance(current.sequence)) {
                return;
            } else if (!fresh && current != null) {
                current.sequence.tick((nowNs - runStartNs) / 1e9);
                follow(current.sequence);
            }
            decided();
            board.watchdog().feed(nowNs);
            ready = !board.watchdog().isArming() && !Double.isNaN(sample.pressurePa + sample.wallK);
        }
        if (fresh) {
            publish();
        } else if (inputs.isPressureStale() && ++quietCycles % CYCLES_BETWEEN_EMPTY_SAMPLES == 0) {
            publish();
        }
    }

    private @Nullable Fault reasonToStop(Run current) {
        Fault own = current.stopRequest.get();
        return own != null ? own : stopOrder;
    }

    /** Steps the sequence. Returns false if that ended the run. */
    private boolean advance(Sequence sequence) {
        try {
            if (!sequence.step(sample)) {
                endRun(null, true);
                return false;
            }
        } catch (InputException refusal) {
            endRun(new Fault(Fault.REFUSED, String.valueOf(refusal.getMessage())), true);
            return false;
        }
        follow(sequence);
        return true;
    }

    @SuppressWarnings("ReferenceEquality") // A sequence's sets never change.
    private void follow(Sequence sequence) {
        if (sequence.valves() != valves) {
            interlocks.check(sample, sequence.valves());
            write(sequence.valves());
        }
    }

    /** Records the time from reading to decision. It uses the host's clock, which affects only that statistic. */
    private void decided() {
        if (deciding) {
            deciding = false;
            sample.decisionNs = System.nanoTime() - readNs;
            decisions.record(sample.decisionNs);
        }
    }

    private void write(Set<Valve> open) {
        decided();
        valves = open;
        board.valves().openOnly(open);
    }

    private void publish() {
        if (!ring.tryPublish(copySample)) {
            overruns++;
        }
        lostSamples = inputs.missedCount() + overruns;
    }

    /** The heartbeat has stopped by now, so the latch cuts the power even if a pin will not move. */
    private void makeSafe(long nowNs) {
        ready = false;
        valves = ALL_SHUT;
        if (!madeSafe) {
            madeSafe = true;
            instrument.makeSafe();
            try {
                board.valves().shutAll();
            } catch (HardwareException failure) {
                faults.trip(failure);
            }
        }
        acceptRun(nowNs);
        if (run != null) {
            release(faults.faultOrNull());
        }
    }

    private void endRun(@Nullable Fault fault, boolean withSample) {
        write(ALL_SHUT);
        instrument.makeSafe();
        if (withSample) {
            publish();
        }
        release(fault);
    }

    private void release(@Nullable Fault fault) {
        Run ended = Objects.requireNonNull(run);
        run = null;
        submitted.set(null);
        ended.end(fault, inputs.missedCount() + overruns - lostBeforeRun);
    }
}
