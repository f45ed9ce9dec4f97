package org.flowverifier.controller.acoustic;

import java.util.Optional;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.realtime.feedback.Lock;
import org.flowverifier.realtime.feedback.Tracking;

/** Compares the sound card's clock with the host's, over the longest stretch that had no dropout. */
final class AudioClockCheck {
    /** The time at which a block is seen wanders by about this much, which no averaging removes. */
    private static final double WANDER_S = 2e-3;

    private static final double SHORTEST_S = 5;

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
            // A dropout is noticed late, so a stretch counts only up to a second before its end.
            if (hostS >= longestS + 1) {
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
