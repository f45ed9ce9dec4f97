package org.flowverifier.realtime.feedback;

/** A command for the feedback loop: what to play, and the centre frequency and bandwidth of its lock-ins. */
public sealed interface Drive {
    double centreHz();

    double bandwidthHz();

    /** Demodulates at a fixed frequency, and plays a linear frequency sweep between two times. */
    record Sweep(
            double centreHz,
            double bandwidthHz,
            double startS,
            double endS,
            double fromHz,
            double toHz,
            double amplitude)
            implements Drive {}

    /**
     * Self-oscillation, starting at the centre frequency.
     *
     * @param gain the ratio of the microphone's amplitude to the loopback's, at resonance
     * @param phaseRad the phase by which the microphone leads the loopback, at resonance
     * @param transducerDelayS the transducers' group delay, which makes that phase fall with frequency
     */
    record Sustain(
            double centreHz,
            double bandwidthHz,
            double halfWidthHz,
            double gain,
            double phaseRad,
            double transducerDelayS)
            implements Drive {
        /**
         * The bandwidth of the loop that keeps the lock-in centred. It is low enough to tolerate the filter's delay.
         */
        double followingRadPerS() {
            return 2 * Math.PI * bandwidthHz / 12;
        }

        /** How long the reported frequency takes to settle after a disturbance. */
        public double settlingS() {
            return 8 / followingRadPerS();
        }
    }
}
