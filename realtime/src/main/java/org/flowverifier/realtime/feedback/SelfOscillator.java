package org.flowverifier.realtime.feedback;

/**
 * Sustains a mode by positive feedback. The drive has the microphone's phase, advanced by the round-trip delay at the
 * current frequency. The mode itself therefore sets the frequency, without a lag of Q/f. One slow loop keeps the
 * lock-in centred, and another trims the phase advance until the loopback shows that the drive is in phase. The
 * remaining phase error pulls the frequency by g tan(phase), which is subtracted from the reported frequency.
 */
final class SelfOscillator {
    /**
     * Below this fraction of the target amplitude the microphone's phase is not tracked, so that hum cannot capture the
     * loop.
     */
    private static final double FOLLOWED_SHARE = 0.2;

    private static final double MIN_QUALITY = 0.3;

    private final LockIn microphone;
    private final LockIn loopback;
    private final LockIn expected;
    private final RoundTrip roundTrip;
    private final Tracking report;
    private final double frameS;
    private final LevelControl level = new LevelControl();
    private final DropoutDetector detector = new DropoutDetector();

    private double centreRadPerS;
    private double referenceRadPerS;
    private double microphoneRad;
    private double aheadRad;
    private double trimRad;
    private double leadRad;
    private double timedS;
    private double lockedS;
    private boolean following;
    private boolean watching;

    SelfOscillator(
            LockIn microphone, LockIn loopback, LockIn expected, RoundTrip roundTrip, Tracking report, double frameS) {
        this.microphone = microphone;
        this.loopback = loopback;
        this.expected = expected;
        this.roundTrip = roundTrip;
        this.report = report;
        this.frameS = frameS;
    }

    void start(Drive.Sustain mode, double share) {
        centreRadPerS = 2 * Math.PI * mode.centreHz();
        referenceRadPerS = centreRadPerS;
        trimRad = 0;
        following = false;
        level.start(mode, share);
        roundTrip.retime();
        stopWatching();
    }

    /** Moves the drive to where the mode should be, if the microphone does not hear it. */
    void steerIfLost(double radPerS) {
        if (!following) {
            centreRadPerS = radPerS;
            referenceRadPerS = radPerS;
        }
    }

    double referenceRadPerS() {
        return referenceRadPerS;
    }

    /** The drive's phase minus the reference's. */
    double leadRad() {
        return leadRad;
    }

    double amplitude() {
        return level.drive();
    }

    /** Called after each frame. Returns the mode's natural frequency during that frame, in Hz. */
    double update(Drive.Sustain mode) {
        double amplitude = microphone.amplitude();
        double heardRadPerS = follow(mode, amplitude);
        double transducerRad =
                mode.phaseRad() - (centreRadPerS - 2 * Math.PI * mode.centreHz()) * mode.transducerDelayS();
        double phaseRad = Oscillator.wrap(loopback.phaseRad() + transducerRad - microphoneRad);
        double lagS = roundTrip.delayS() + LockIn.delayS(mode.bandwidthHz());
        watchLoopback(mode);
        if (watching && following) {
            trimRad -= 0.4 / lagS * phaseRad * frameS;
        }
        level.update(amplitude, lagS, frameS);
        leadRad = microphoneRad + centreRadPerS * roundTrip.delayS() - transducerRad + trimRad;

        report.amplitude = amplitude;
        report.phaseRad = phaseRad;
        report.delayS = roundTrip.delayS();
        report.quality = watching ? Math.max(0, Math.cos(phaseRad)) * Math.min(1, amplitude / level.target()) : 0;
        lockedS = report.quality >= MIN_QUALITY ? lockedS + frameS : 0;
        report.lock = !roundTrip.isKnown()
                ? Lock.TIMING
                : amplitude < MIN_QUALITY * level.target()
                        ? Lock.FAINT
                        : lockedS < mode.settlingS() ? Lock.SETTLING : Lock.HELD;
        double pullHz = following
                ? mode.halfWidthHz() * mode.gain() * loopback.amplitude() / amplitude * Math.sin(phaseRad)
                : 0;
        return heardRadPerS / (2 * Math.PI) - pullHz;
    }

    /**
     * Returns the microphone signal's angular frequency, which is the reference's plus the rate of change of their
     * phase difference.
     */
    private double follow(Drive.Sustain mode, double amplitude) {
        boolean wasFollowing = following;
        following = amplitude > (wasFollowing ? 0.5 : 1) * FOLLOWED_SHARE * level.target();
        double turnRad = 0;
        if (following) {
            double phaseRad = microphone.phaseRad();
            turnRad = wasFollowing ? Oscillator.wrap(phaseRad - microphoneRad) : 0;
            microphoneRad = phaseRad;
        }
        aheadRad = following ? aheadRad + turnRad : 0;
        double heardRadPerS = referenceRadPerS + turnRad / frameS;
        double pace = mode.followingRadPerS();
        centreRadPerS += pace * pace * aheadRad * frameS;
        referenceRadPerS = centreRadPerS + 2 * pace * aheadRad;
        report.rateHzPerS = pace * pace * aheadRad / (2 * Math.PI);
        return heardRadPerS;
    }

    private void watchLoopback(Drive.Sustain mode) {
        if (watching && roundTrip.isKnown() && detector.hasSlipped(loopback, expected, level.drive())) {
            roundTrip.noteDropout();
        }
        // The modes share the round trip, so another mode may have noticed the dropout.
        if (!roundTrip.isKnown()) {
            stopWatching();
            return;
        }
        timedS += frameS;
        if (!watching && timedS > roundTrip.delayS() + LockIn.settlingS(mode.bandwidthHz())) {
            detector.learn(loopback, expected);
            watching = true;
        }
    }

    private void stopWatching() {
        watching = false;
        timedS = 0;
        lockedS = 0;
    }
}
