package org.flowverifier.realtime.feedback;

/**
 * The feedback loop's latest report. The caller owns this object and has it filled in, so reading a report allocates
 * nothing.
 */
public final class Tracking {
    public Lock lock = Lock.OFF;

    /** Frames since the loop began. */
    public long frames;

    /** When the last of them was captured, on the host's clock. */
    public long capturedNs;

    /** The natural frequency at that time, by the audio clock. */
    public double frequencyHz;

    public double rateHzPerS;

    /** The microphone's amplitude, as a fraction of full scale. */
    public double amplitude;

    /** The phase by which the drive leads the mode. */
    public double phaseRad;

    /**
     * The lock's quality. It is 1 when the drive is in phase and the target amplitude is reached. The lock is lost
     * below 0.3.
     */
    public double quality;

    public double delayS;
    public long dropouts;

    void copyTo(Tracking other) {
        other.lock = lock;
        other.frames = frames;
        other.capturedNs = capturedNs;
        other.frequencyHz = frequencyHz;
        other.rateHzPerS = rateHzPerS;
        other.amplitude = amplitude;
        other.phaseRad = phaseRad;
        other.quality = quality;
        other.delayS = delayS;
        other.dropouts = dropouts;
    }
}
