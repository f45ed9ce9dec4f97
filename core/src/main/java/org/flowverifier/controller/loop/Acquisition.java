package org.flowverifier.controller.loop;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.commons.math3.util.FastMath;
import org.flowverifier.realtime.Delays;
import org.flowverifier.realtime.PacedLoop;
import org.flowverifier.realtime.Ring;
import org.flowverifier.realtime.internal.Planner;

/**
 * Runs the control loop on its own thread, with the ring buffer and its three consumers: the estimator, the recorder
 * and the live values.
 */
public final class Acquisition implements AutoCloseable {
    /**
     * In simulated time at 1 kHz, the longest delay from a sample until the loop sees what a consumer concluded from
     * it.
     */
    public static final double CONSUMER_DELAY_S = 0.25;

    private static final int CYCLES_BETWEEN_DRAINS = 200;
    private static final int CYCLES_BETWEEN_STAMPS = 16;
    private static final Duration HANG_TIMEOUT = Duration.ofSeconds(5);

    /** Holds 160 s of readings at 100 a second. */
    private static final int RING_SIZE = 1 << 14;

    private static final Duration CATCH_UP_TIMEOUT = Duration.ofSeconds(1);
    private static final Duration TIMEOUT = Duration.ofSeconds(30);

    /** How often the consumers look for samples. Between runs only the live values wait for them, and fewer wake-ups save power. */
    private static final long RUN_POLL_NS = TimeUnit.MILLISECONDS.toNanos(20);

    private static final long IDLE_POLL_NS = TimeUnit.MILLISECONDS.toNanos(200);

    static {
        // The sequences' running statistics use this class. Loading it would take the loop some milliseconds.
        var unused = FastMath.abs(0.0);
    }

    /** The loop's timing statistics since it started. */
    public record Meters(
            Delays.Snapshot lateness, Delays.Snapshot decisions, long missedCycles, long lostSamples, long threadId) {}

    private final Hardware hardware;
    private final Instrument instrument;
    private final FaultLatch faults = new FaultLatch();
    private final LiveValues live;
    private final Ring<Sample> ring;
    private final Planner planner;
    private final ControlLoop loop;
    private final PacedLoop pace;
    private final Thread thread;
    private volatile BooleanSupplier runUnderWay = () -> false;
    private volatile boolean stopWhenIdle;
    private final AtomicLong cycles = new AtomicLong();
    private volatile long cycledNs = System.nanoTime();

    /** Takes over the hardware and the instrument, and closes them in the end. */
    public Acquisition(Hardware hardware, Instrument instrument, double maxPressurePa) {
        this(hardware, instrument, maxPressurePa, RING_SIZE);
    }

    /** The ring's size is a power of two. */
    public Acquisition(Hardware hardware, Instrument instrument, double maxPressurePa, int ringSize) {
        this.instrument = instrument;
        this.hardware = hardware;
        live = new LiveValues(hardware.isSimulated(), instrument.channels());
        ring = new Ring<>(
                ringSize,
                Sample::new,
                List.of(ofRun(run -> run.estimator), ofRun(run -> run.recorder), live),
                faults::trip,
                () -> runUnderWay.getAsBoolean() ? RUN_POLL_NS : IDLE_POLL_NS);
        planner = hardware.startPlanner();
        loop = new ControlLoop(hardware.board(), instrument, maxPressurePa, faults, ring, planner);
        pace = new PacedLoop(hardware.clock(), instrument.periodNs());
        thread = new Thread(
                () -> {
                    hardware.loopPriority().claim();
                    pace.run(this::cycle, loop::planNextCycle, faults::trip);
                },
                "control-loop");
        thread.setDaemon(true);
    }

    public void start() {
        thread.start();
    }

    /** Runs the loop only until the submitted run ends, so that a simulation repeats exactly. */
    public void startForOneRun() {
        stopWhenIdle = true;
        thread.start();
    }

    public Hardware hardware() {
        return hardware;
    }

    public void submit(Run run) {
        if (!loop.submit(run)) {
            throw new IllegalStateException("One run at a time");
        }
        runUnderWay = loop::hasRun;
        planner.pollWhile(runUnderWay);
        ring.wake();
    }

    /**
     * Ends the current run in the loop's next cycle, without waiting for that. Until {@link #allowRuns}, every later
     * run also ends before it moves a valve.
     */
    public void stopRuns(Fault reason) {
        loop.orderStop(reason);
    }

    public void allowRuns() {
        loop.orderStop(null);
    }

    /**
     * Call it after {@link #stopRuns}. Returns whether the loop shut the valves within the timeout. If so, the live
     * values show them shut.
     */
    public boolean awaitStopped(Duration timeout) {
        BooleanSupplier running = () -> loop.isStopOrdered() && loop.hasRun();
        waitWhile(running, timeout);
        if (running.getAsBoolean()) {
            return false;
        }
        waitWhile(() -> loop.isStopOrdered() && showsOpenValves(), CATCH_UP_TIMEOUT);
        return true;
    }

    /** Waits until the valves are shut and the consumers have had every sample of the run. */
    public Run.Ending awaitEnd(Run run) {
        Run.Ending ending = run.awaitEnd();
        if (!ring.drain(TIMEOUT)) {
            faults.trip(new FaultException("storage", "The samples are not being taken up. Inspect the disk."));
        }
        return new Run.Ending(ending.fault().or(faults::fault), ending.lostSamples());
    }

    /** Latches a fault that was found outside the loop. */
    public void trip(FaultException failure) {
        faults.trip(failure);
    }

    public Optional<Fault> fault() {
        return faults.fault();
    }

    public boolean isReady() {
        return loop.isReady();
    }

    public Meters meters() {
        return new Meters(
                pace.lateness(),
                loop.decisions.snapshot(),
                pace.timing().missedTicks(),
                loop.lostSamples(),
                thread.getId());
    }

    /** Keeps the loop at its full rate while the work is done, even if there is no run. */
    public <T> T atFullRate(Supplier<T> work) {
        loop.fullRateHolds.incrementAndGet();
        try {
            return work.get();
        } finally {
            loop.fullRateHolds.decrementAndGet();
        }
    }

    public long cycles() {
        return cycles.get();
    }

    public boolean isHung() {
        return System.nanoTime() - cycledNs > HANG_TIMEOUT.toNanos();
    }

    /** Waits until the live values include everything that the loop has done so far. */
    public void catchUp() {
        ring.drain(CATCH_UP_TIMEOUT);
    }

    /**
     * Returns the latest values. After a fault it waits briefly for a sample that shows the valves shut, which comes a
     * few cycles later.
     */
    public Live live() {
        waitWhile(() -> faults.isTripped() && showsOpenValves(), CATCH_UP_TIMEOUT);
        return live.latest();
    }

    public PacedLoop.Timing timing() {
        return pace.timing();
    }

    /** Clears a fault, and waits until the box is ready or has faulted again. */
    public void reset() {
        loop.requestStart();
        waitWhile(() -> loop.isStartPending() || !(loop.isReady() || faults.isTripped()), TIMEOUT);
        catchUp();
    }

    @Override
    public void close() {
        loop.submittedRun().ifPresent(run -> run.stop(Fault.interrupted("by a shutdown")));
        stopWhenIdle = true;
        try (hardware;
                instrument;
                planner;
                ring) {
            thread.join(TIMEOUT.toMillis());
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private boolean showsOpenValves() {
        ring.wake();
        return !live.latest().openValves().isEmpty();
    }

    private boolean cycle(long nowNs) {
        loop.cycle(nowNs);
        long count = cycles.incrementAndGet();
        if (count % CYCLES_BETWEEN_STAMPS == 0) {
            cycledNs = System.nanoTime();
        }
        if (count % CYCLES_BETWEEN_DRAINS == 0 && hardware.waitsForConsumers()) {
            ring.drain(TIMEOUT);
        }
        return !stopWhenIdle || loop.hasRun();
    }

    private static void waitWhile(BooleanSupplier pending, Duration longest) {
        long startNs = System.nanoTime();
        while (pending.getAsBoolean() && System.nanoTime() - startNs < longest.toNanos()) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(10));
        }
    }

    private static Consumer<Sample> ofRun(Function<Run, Consumer<Sample>> role) {
        return sample -> {
            if (sample.run != null) {
                role.apply(sample.run).accept(sample);
            }
        };
    }
}
