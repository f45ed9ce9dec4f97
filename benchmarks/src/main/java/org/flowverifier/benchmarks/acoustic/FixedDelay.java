package org.flowverifier.benchmarks.acoustic;

import org.flowverifier.realtime.feedback.LockIn;
import org.flowverifier.realtime.feedback.Oscillator;

/** The paper's circuit without manual retuning: a band-pass filter, a perfect AGC, and a phase that was right at the start. */
final class FixedDelay implements Tracker {
    private static final double BANDWIDTH_HZ = 80;

    private final Start start;
    private final LockIn filter = new LockIn();
    private final Oscillator reference = new Oscillator();
    private double referenceRad;
    private double heardRad;

    FixedDelay(Start start) {
        this.start = start;
        filter.restart(BANDWIDTH_HZ, RATE_HZ);
    }

    @Override
    public double process(double[] microphone, double[] loopback, double[] speaker) {
        double stepRad = 2 * Math.PI * start.frequencyHz() / RATE_HZ;
        double turnedRad = 0;
        reference.set(referenceRad, stepRad);
        for (int i = 0; i < BLOCK; i++) {
            filter.add(microphone[i], reference);
            reference.advance();
            turnedRad += Oscillator.wrap(filter.phaseRad() - heardRad);
            heardRad = filter.phaseRad();
            speaker[i] = 0.5 / start.gain() * Math.cos(referenceRad + heardRad - start.phaseRad());
            referenceRad = Oscillator.wrap(referenceRad + stepRad);
        }
        return start.frequencyHz() + turnedRad / (2 * Math.PI * BLOCK_S);
    }
}
