package org.flowverifier.realtime.feedback;

import java.util.Arrays;
import java.util.concurrent.locks.StampedLock;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Computes the speaker's signal from the microphone and the loopback, one block at a time. One thread calls {@link
 * #process}, and any thread may call the other methods.
 */
public final class FeedbackLoop {
    private static final double FRAMES_PER_S = 500;
    private static final int FRAMES_IN_A_BLOCK = 5;

    private final double rateHz;
    private final int frameSamples;
    private final double frameS;
    private final Consumer<Consumer<Frame>> outlet;
    private final Consumer<Frame> fillFrame = this::fill;
    private final Oscillator reference = new Oscillator();
    private final Oscillator tone = new Oscillator();
    private final LockIn microphone = new LockIn();
    private final LockIn loopback = new LockIn();
    private final LockIn expected = new LockIn();
    private final Tracking report = new Tracking();
    private final RoundTrip roundTrip;
    private final SelfOscillator oscillator;

    // The writer never waits for this lock, because readers use only optimistic reads.
    private final StampedLock sharing = new StampedLock();
    private final Tracking shared = new Tracking();

    private volatile @Nullable Session session;
    private @Nullable Session served;
    private @Nullable Drive drive;
    private long driveFrames;
    private double referenceRad;
    private double sweepRad;

    /**
     * While a session is attached, the outlet is called for each frame, with a function that fills in a ring's event.
     */
    public FeedbackLoop(double rateHz, Consumer<Consumer<Frame>> outlet) {
        this.rateHz = rateHz;
        this.outlet = outlet;
        frameSamples = blockSamples(rateHz) / FRAMES_IN_A_BLOCK;
        frameS = frameSamples / rateHz;
        roundTrip = new RoundTrip(rateHz);
        oscillator = new SelfOscillator(microphone, loopback, expected, roundTrip, report, frameS);
    }

    /** The number of samples in one block, which lasts about 10 ms. */
    public static int blockSamples(double rateHz) {
        return FRAMES_IN_A_BLOCK * (int) Math.round(rateHz / FRAMES_PER_S);
    }

    public double frameS() {
        return frameS;
    }

    public void attach(Session next) {
        session = next;
    }

    /** Silences the speaker from the next block on. */
    public void mute() {
        session = null;
    }

    /**
     * Copies the latest report. In the rare case that a report was being written, it returns false and the copy is
     * invalid.
     */
    public boolean tryRead(Tracking copy) {
        long stamp = sharing.tryOptimisticRead();
        shared.copyTo(copy);
        return sharing.validate(stamp);
    }

    /** Each array holds one block. {@code capturedNs} is the time at which its last sample was captured. */
    public void process(double[] heard, double[] loopedBack, double[] speaker, long capturedNs) {
        double sumHz = 0;
        for (int frame = 0; frame < FRAMES_IN_A_BLOCK; frame++) {
            takeOrder();
            Drive now = drive;
            if (now == null) {
                Arrays.fill(speaker, frame * frameSamples, (frame + 1) * frameSamples, 0);
            } else {
                play(now, heard, loopedBack, speaker, frame * frameSamples);
            }
            report.frames++;
            if (now instanceof Drive.Sustain mode) {
                sumHz += oscillator.update(mode);
            } else {
                report.lock = Lock.OFF;
            }
            if (served != null) {
                outlet.accept(fillFrame);
            }
        }
        report.frequencyHz = sumHz / FRAMES_IN_A_BLOCK + report.rateHzPerS * frameS * FRAMES_IN_A_BLOCK / 2;
        report.capturedNs = capturedNs;
        long stamp = sharing.writeLock();
        report.copyTo(shared);
        sharing.unlockWrite(stamp);
    }

    @SuppressWarnings("ReferenceEquality") // An order that repeats the last one still starts anew.
    private void takeOrder() {
        Session attached = session;
        if (attached != served) {
            served = attached;
            drive = null;
        }
        Session.Order order = attached == null ? null : attached.order;
        if (order == null || order.drive() == drive || report.frames < order.fromFrame()) {
            return;
        }
        drive = order.drive();
        driveFrames = 0;
        microphone.restart(drive.bandwidthHz(), rateHz);
        loopback.restart(drive.bandwidthHz(), rateHz);
        expected.restart(drive.bandwidthHz(), rateHz);
        if (drive instanceof Drive.Sustain mode) {
            oscillator.start(mode);
        }
    }

    private void play(Drive now, double[] heard, double[] loopedBack, double[] speaker, int from) {
        boolean sustaining = now instanceof Drive.Sustain;
        double referenceRadPerS = sustaining ? oscillator.referenceRadPerS() : 2 * Math.PI * now.centreHz();
        double amplitude;
        if (now instanceof Drive.Sweep sweep) {
            double share = (driveFrames * frameS - sweep.startS()) / (sweep.endS() - sweep.startS());
            double radPerS = 2 * Math.PI * (sweep.fromHz() + (sweep.toHz() - sweep.fromHz()) * share);
            amplitude = share >= 0 && share < 1 ? Math.min(LevelControl.MAX_DRIVE, sweep.amplitude()) : 0;
            tone.set(sweepRad, radPerS / rateHz);
            sweepRad = Oscillator.wrap(sweepRad + radPerS * frameS);
        } else {
            amplitude = oscillator.amplitude();
            tone.set(referenceRad + oscillator.leadRad(), referenceRadPerS / rateHz);
        }
        reference.set(referenceRad, referenceRadPerS / rateHz);
        referenceRad = Oscillator.wrap(referenceRad + referenceRadPerS * frameS);
        driveFrames++;
        for (int i = from; i < from + frameSamples; i++) {
            microphone.add(heard[i], reference);
            loopback.add(loopedBack[i], reference);
            expected.add(roundTrip.expected(), reference);
            speaker[i] = sustaining ? roundTrip.pass(amplitude * tone.cos(), loopedBack[i]) : amplitude * tone.cos();
            reference.advance();
            tone.advance();
        }
    }

    private void fill(Frame frame) {
        frame.number = report.frames;
        frame.drive = drive;
        frame.microphoneReal = microphone.real();
        frame.microphoneImaginary = microphone.imaginary();
        frame.loopbackReal = loopback.real();
        frame.loopbackImaginary = loopback.imaginary();
    }
}
