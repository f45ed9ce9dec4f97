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
import org.flowverifier.realtime.Delays;
import org.flowverifier.realtime.PacedLoop;
import org.flowverifier.realtime.Ring;

/** Runs the control loop on its own thread, with the ring and its three consumers. */
public final class Acquisition implements AutoCloseable {
    /** What a consumer concludes from a sample is sure to have reached a simulated 1 kHz loop this much later. */
    public static final double CONSUMER_DELAY_S = 0.25;

    private static final int CYCLES_BETWEEN_DRAINS = 200;
    private static final int CYCLES_BETWEEN_STAMPS = 16;
    private static final Duration HUNG = Duration.ofSeconds(5);

    /** 160 s of readings. */
    private static final int RING_SIZE = 1 << 14;

    private static final Duration CATCHING_UP = Duration.ofSeconds(1);
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    /** Since the start. */
    public record Meters(
            Delays.Snapshot lateness, Delays.Snapshot decisions, long missedCycles, long lostSamples, long threadId) {}

    private final Hardware hardware;
    private final Instrument instrument;
    private final FaultLatch faults = new FaultLatch();
    private final LiveValues live;
    private final Ring<Sample> ring;
    private final ControlLoop loop;
    private final PacedLoop pace;
    private final Thread thread;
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
                faults::trip);
        loop = new ControlLoop(hardware.board(), instrument, maxPressurePa, faults, ring);
        pace = new PacedLoop(hardware.clock(), instrument.periodNs());
        thread = new Thread(
                () -> {
                    hardware.loopPriority().claim();
                    pace.run(this::cycle, faults::trip);
                },
                "control-loop");
        thread.setDaemon(true);
    }

    public void start() {
        thread.start();
    }

    /** Runs the loop for the run that was submitted, and no longer, so that simulated time is the same on every try. */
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
    }

    /** Never waits. It ends the run in the next cycle, and any later one before it moves a valve, until {@link #allowRuns}. */
    public void stopRuns(Fault reason) {
        loop.orderStop(reason);
    }

    public void allowRuns() {
        loop.orderStop(null);
    }

    /** After {@link #stopRuns}: whether the loop has shut the valves in time. The live values then show it. */
    public boolean awaitStopped(Duration timeout) {
        BooleanSupplier running = () -> loop.isStopOrdered() && loop.hasRun();
        waitWhile(running, timeout);
        if (running.getAsBoolean()) {
            return false;
        }
        waitWhile(() -> loop.isStopOrdered() && !live.latest().openValves().isEmpty(), CATCHING_UP);
        return true;
    }

    /** Waits until the valves are shut and the consumers have had every sample of the run. */
    public Run.Ending awaitEnd(Run run) {
        Run.Ending ending = run.awaitEnd();
        if (!ring.drain(PATIENCE)) {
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

    public long cycles() {
        return cycles.get();
    }

    public boolean isHung() {
        return System.nanoTime() - cycledNs > HUNG.toNanos();
    }

    /** Lets the live values catch up with the loop, before they are shown as the outcome of something that it did. */
    public void catchUp() {
        ring.drain(CATCHING_UP);
    }

    /** A fault is known some cycles before the first sample with the valves shut. If that never comes, the last one stands. */
    public Live live() {
        waitWhile(() -> faults.isTripped() && !live.latest().openValves().isEmpty(), CATCHING_UP);
        return live.latest();
    }

    public PacedLoop.Timing timing() {
        return pace.timing();
    }

    /** Clears a fault, and waits until the box is ready or has faulted again. */
    public void reset() {
        loop.requestStart();
        waitWhile(() -> loop.isStartPending() || !(loop.isReady() || faults.isTripped()), PATIENCE);
        catchUp();
    }

    @Override
    public void close() {
        loop.submittedRun().ifPresent(run -> run.stop(Fault.interrupted("by a shutdown")));
        stopWhenIdle = true;
        try (hardware;
                instrument;
                ring) {
            thread.join(PATIENCE.toMillis());
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private boolean cycle(long nowNs) {
        loop.cycle(nowNs);
        long count = cycles.incrementAndGet();
        if (count % CYCLES_BETWEEN_STAMPS == 0) {
            cycledNs = System.nanoTime();
        }
        if (count % CYCLES_BETWEEN_DRAINS == 0 && hardware.waitsForConsumers()) {
            ring.drain(PATIENCE);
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
