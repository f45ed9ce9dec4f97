package org.flowverifier.realtime.feedback;

/**
 * The automatic gain control. The drive takes only its phase from the microphone, so a loud microphone signal cannot
 * make it clip. Its amplitude comes from a PI controller whose zero cancels the pole of the mode's decay.
 */
final class LevelControl {
    static final double MAX_DRIVE = 0.9;

    /** The drive is always strong enough for an underrun to be detected in the loopback. */
    private static final double MIN_DRIVE = 0.03;

    private static final double TARGET_LEVEL = 0.5;
    private static final double USUAL_DRIVE = 0.65;

    private double loudest = MAX_DRIVE;
    private double gain = 1;
    private double decayPerS;
    private double target;
    private double steadyDrive;
    private double drive;

    /** The share is this mode's part of the speaker's and the microphone's range. */
    void start(Drive.Sustain mode, double share) {
        loudest = share * MAX_DRIVE;
        gain = mode.gain();
        decayPerS = 2 * Math.PI * mode.halfWidthHz();
        target = share * Math.min(TARGET_LEVEL, USUAL_DRIVE * gain);
        steadyDrive = limited(target / gain);
        drive = steadyDrive;
    }

    void update(double amplitude, double lagS, double stepS) {
        double correction = Math.min(1.5, 0.3 / (decayPerS * lagS)) * (target - amplitude) / gain;
        drive = limited(steadyDrive + correction);
        // The integrator runs only near the target, so that the amplitude does not overshoot when it builds up from
        // silence.
        if (amplitude > 0.7 * target) {
            steadyDrive = limited(steadyDrive + correction * decayPerS * stepS);
        }
    }

    double target() {
        return target;
    }

    double drive() {
        return drive;
    }

    private double limited(double amplitude) {
        return amplitude > MIN_DRIVE ? Math.min(loudest, amplitude) : MIN_DRIVE;
    }
}
