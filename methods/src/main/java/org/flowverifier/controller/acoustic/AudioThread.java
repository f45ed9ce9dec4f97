package org.flowverifier.controller.acoustic;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import org.flowverifier.controller.host.LoopPriority;
import org.flowverifier.drivers.audio.AudioDevice;
import org.flowverifier.realtime.Ring;
import org.flowverifier.realtime.feedback.FeedbackLoop;
import org.flowverifier.realtime.feedback.Frame;
import org.jspecify.annotations.Nullable;

/** Runs the feedback loop on the sound card's clock, with a ring buffer of its own for the {@link ModeFinder}. */
final class AudioThread implements AutoCloseable {
    /** A simulation waits for the ring's consumer after so many blocks of 10 ms, which is well before that consumer's orders take effect. */
    private static final int BLOCKS_BETWEEN_DRAINS = 20;

    /** 10 s of frames while three modes are swept. */
    private static final int RING_SIZE = 1 << 14;

    /** Far longer than the slowest fit that the ring's consumer makes. */
    private static final Duration DRAIN_TIMEOUT = Duration.ofSeconds(30);

    final FeedbackLoop loop;
    private final AudioDevice device;
    private final boolean simulated;
    private final LoopPriority priority;
    private final int blockSamples;
    private final Ring<Frame> ring;
    private final Semaphore starts = new Semaphore(0);
    private final Thread thread = new Thread(this::run, "audio-loop");
    private volatile @Nullable Consumer<Frame> listener;
    private volatile @Nullable Throwable failure;
    private volatile boolean closed;

    AudioThread(AudioDevice device, double rateHz, boolean simulated, LoopPriority priority) {
        this.priority = priority;
        this.device = device;
        this.simulated = simulated;
        blockSamples = FeedbackLoop.blockSamples(rateHz);
        ring = new Ring<>(RING_SIZE, Frame::new, List.of(this::forward), thrown -> failure = thrown);
        // The recorder notices a lost frame by a gap in the numbers.
        loop = new FeedbackLoop(rateHz, ring::tryPublish);
        thread.setDaemon(true);
        thread.start();
    }

    void listen(@Nullable Consumer<Frame> next) {
        listener = next;
    }

    /** Forgets a failure, and opens the card again if it was lost. */
    void restart() {
        failure = null;
        starts.release();
    }

    @Nullable
    Throwable failure() {
        return failure;
    }

    @Override
    public void close() {
        closed = true;
        loop.mute();
        device.close();
        starts.release();
        ring.close();
    }

    private void forward(Frame frame) {
        Consumer<Frame> current = listener;
        if (current != null) {
            current.accept(frame);
        }
    }

    private void run() {
        while (!closed) {
            try (device) {
                device.open();
                // Only now, because threads that the card starts on opening would inherit the core.
                priority.claim();
                exchangeBlocks();
            } catch (RuntimeException | Error thrown) {
                starts.drainPermits();
                failure = thrown;
                if (!closed) {
                    starts.acquireUninterruptibly();
                }
            }
        }
    }

    private void exchangeBlocks() {
        double[] speaker = new double[blockSamples];
        double[] microphone = new double[blockSamples];
        double[] loopback = new double[blockSamples];
        for (long blocks = 1; !closed; blocks++) {
            long capturedNs = device.exchange(speaker, microphone, loopback);
            loop.process(microphone, loopback, speaker, capturedNs);
            if (simulated && blocks % BLOCKS_BETWEEN_DRAINS == 0) {
                ring.drain(DRAIN_TIMEOUT);
            }
        }
    }
}
