package org.flowverifier.realtime.feedback;

import org.jspecify.annotations.Nullable;

/** The part of the feedback loop that serves one mode: its tone, its lock-in amplifiers and its report. */
final class ModeChannel {
    final Tracking report = new Tracking();

    private final double rateHz;
    private final double frameS;
    private final Oscillator reference = new Oscillator();
    private final Oscillator tone = new Oscillator();
    private final double[] referenceCos;
    private final double[] referenceSin;
    private final LockIn microphone = new LockIn();
    private final LockIn loopback = new LockIn();
    private final LockIn expected = new LockIn();
    private final SelfOscillator oscillator;

    private @Nullable Drive drive;
    private double loudest;
    private long driveFrames;
    private double referenceRad;
    private double sweepRad;
    private double sumHz;

    ModeChannel(double rateHz, int frameSamples, RoundTrip roundTrip) {
        this.rateHz = rateHz;
        frameS = frameSamples / rateHz;
        referenceCos = new double[frameSamples];
        referenceSin = new double[frameSamples];
        oscillator = new SelfOscillator(microphone, loopback, expected, roundTrip, report, frameS);
    }

    @Nullable
    Drive drive() {
        return drive;
    }

    /** The share is this channel's part of the speaker's and the microphone's range. */
    void start(Drive next, double share) {
        drive = next;
        loudest = share * LevelControl.MAX_DRIVE;
        driveFrames = 0;
        microphone.restart(next.bandwidthHz(), rateHz);
        loopback.restart(next.bandwidthHz(), rateHz);
        expected.restart(next.bandwidthHz(), rateHz);
        if (next instanceof Drive.Sustain mode) {
            oscillator.start(mode, share);
        }
    }

    void stop() {
        drive = null;
    }

    /** Adds one frame of this channel's tone to the speaker's signal, and prepares the lock-ins' reference. */
    void play(double[] speaker, int from) {
        Drive now = drive;
        if (now == null) {
            return;
        }
        double referenceRadPerS;
        double amplitude;
        if (now instanceof Drive.Sweep sweep) {
            double share = (driveFrames * frameS - sweep.startS()) / (sweep.endS() - sweep.startS());
            double radPerS = 2 * Math.PI * (sweep.fromHz() + (sweep.toHz() - sweep.fromHz()) * share);
            referenceRadPerS = 2 * Math.PI * sweep.centreHz();
            amplitude = share >= 0 && share < 1 ? Math.min(loudest, sweep.amplitude()) : 0;
            tone.set(sweepRad, radPerS / rateHz);
            sweepRad = Oscillator.wrap(sweepRad + radPerS * frameS);
        } else {
            referenceRadPerS = oscillator.referenceRadPerS();
            amplitude = oscillator.amplitude();
            tone.set(referenceRad + oscillator.leadRad(), referenceRadPerS / rateHz);
        }
        reference.set(referenceRad, referenceRadPerS / rateHz);
        referenceRad = Oscillator.wrap(referenceRad + referenceRadPerS * frameS);
        driveFrames++;
        for (int i = 0; i < referenceCos.length; i++) {
            referenceCos[i] = reference.cos();
            referenceSin[i] = reference.sin();
            speaker[from + i] += amplitude * tone.cos();
            reference.advance();
            tone.advance();
        }
    }

    /** Demodulates the frame for which {@link #play} was last called, and updates the feedback. */
    void listen(double[] heard, double[] loopedBack, double[] predicted, int from) {
        Drive now = drive;
        if (now != null) {
            microphone.add(heard, from, referenceCos, referenceSin);
            loopback.add(loopedBack, from, referenceCos, referenceSin);
        }
        if (now instanceof Drive.Sustain mode) {
            expected.add(predicted, from, referenceCos, referenceSin);
            sumHz += oscillator.update(mode);
        } else {
            report.lock = Lock.OFF;
        }
    }

    /** A change in the speed of sound moves all modes by the same factor, so a mode that is held shows where a lost one is. */
    void followIfLost(ModeChannel held) {
        if (drive instanceof Drive.Sustain mode && held.drive instanceof Drive.Sustain guide) {
            oscillator.steerIfLost(held.oscillator.referenceRadPerS() * mode.centreHz() / guide.centreHz());
        }
    }

    /** Reports the mean frequency of the block's frames, moved forward to the block's end. */
    void endBlock(int count) {
        report.frequencyHz = sumHz / count + report.rateHzPerS * frameS * count / 2;
        sumHz = 0;
    }

    void fill(Frame frame) {
        frame.drive = drive;
        frame.microphoneReal = microphone.real();
        frame.microphoneImaginary = microphone.imaginary();
        frame.loopbackReal = loopback.real();
        frame.loopbackImaginary = loopback.imaginary();
    }
}
