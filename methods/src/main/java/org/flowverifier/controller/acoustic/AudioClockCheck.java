package org.flowverifier.controller.acoustic;

import java.util.Optional;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.realtime.feedback.Lock;
import org.flowverifier.realtime.feedback.Tracking;

/** Compares the sound card's clock with the host's, over the longest stretch that had no dropout. */
final class AudioClockCheck {
    /** The time at which a block arrives wanders by about this much, and averaging does not remove that. */
    private static final double WANDER_S = 2e-3;

    /** Over a shorter stretch, the wander would hide any likely error. */
    private static final double SHORTEST_S = 5;
    /** A dropout is noticed late, so the last part of a stretch is not used. */
    private static final double UNNOTICED_S = 1;

    private final SimpleRegression stretch = new SimpleRegression();
    private final double frameS;
    private long firstFrame;
    private long firstNs;
    private long lastFrame;
    private double longestS;
    private double error;
    private double noise;
    private double pendingError;
    private double pendingNoise;

    AudioClockCheck(double frameS) {
        this.frameS = frameS;
    }

    void add(Tracking tracking) {
        if (tracking.lock != Lock.HELD) {
            stretch.clear();
        } else if (tracking.frames != lastFrame) {
            if (stretch.getN() == 0) {
                firstFrame = tracking.frames;
                firstNs = tracking.capturedNs;
            }
            lastFrame = tracking.frames;
            double hostS = (tracking.capturedNs - firstNs) / 1e9;
            stretch.addData(hostS, (lastFrame - firstFrame) * frameS - hostS);
            // Each estimate is held back until the stretch has gone on without a dropout.
            if (hostS >= longestS + UNNOTICED_S) {
                longestS = hostS;
                error = pendingError;
                noise = pendingNoise;
                pendingError = stretch.getSlope();
                pendingNoise = Math.hypot(stretch.getSlopeStdErr(), WANDER_S / hostS);
            }
        }
    }

    /** The share by which the card ran fast. */
    Optional<Estimate> error() {
        return longestS < SHORTEST_S ? Optional.empty() : Optional.of(Estimate.of(error, noise));
    }
}
