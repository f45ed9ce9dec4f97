package org.flowverifier.realtime.feedback;

/**
 * Measures the delay from the speaker output to the loopback input with a click, and predicts the loopback signal from
 * what was sent.
 */
final class RoundTrip {
    private static final double LONGEST_S = 1.5;
    private static final double QUIET_S = 0.03;
    private static final double CLICK = 0.5;
    private static final double CLICK_S = 250e-6;
    private static final double AUDIBLE = 0.02;

    private enum State {
        AWAITING_SILENCE,
        CLICKED,
        KNOWN
    }

    private final double rateHz;
    private final float[] sent;
    private State state = State.AWAITING_SILENCE;
    private int position;
    private int samples;
    private int quietSamples;
    private int delaySamples;
    private long dropouts;

    RoundTrip(double rateHz) {
        this.rateHz = rateHz;
        sent = new float[2 * Integer.highestOneBit((int) (LONGEST_S * rateHz))];
    }

    void retime() {
        state = State.AWAITING_SILENCE;
        samples = 0;
        quietSamples = 0;
    }

    /** Counts a dropout, and measures the delay again. */
    void noteDropout() {
        dropouts++;
        retime();
    }

    long dropouts() {
        return dropouts;
    }

    boolean isKnown() {
        return state == State.KNOWN;
    }

    double delayS() {
        return delaySamples / rateHz;
    }

    /** The sample that the loopback should contain now. */
    double expected() {
        return sent[(position - delaySamples) & (sent.length - 1)];
    }

    /**
     * Takes one sample of the drive and of the loopback, and returns the speaker's sample. The drive is muted while the
     * delay is being measured.
     */
    double pass(double drive, double loopback) {
        double speaker = state == State.KNOWN ? drive : time(Math.abs(loopback) > AUDIBLE);
        sent[position] = (float) speaker;
        position = (position + 1) & (sent.length - 1);
        return speaker;
    }

    private double time(boolean audible) {
        samples++;
        if (state == State.AWAITING_SILENCE) {
            // The gap left by an underrun is silent too, so first wait until any sound that was already sent has
            // arrived.
            quietSamples = audible || samples <= delaySamples ? 0 : quietSamples + 1;
            if (quietSamples < QUIET_S * rateHz + delaySamples) {
                return 0;
            }
            state = State.CLICKED;
            samples = 0;
        } else if (audible) {
            state = State.KNOWN;
            delaySamples = samples;
        } else if (samples > LONGEST_S * rateHz) {
            retime();
        }
        return state == State.CLICKED && samples < CLICK_S * rateHz ? CLICK : 0;
    }
}
