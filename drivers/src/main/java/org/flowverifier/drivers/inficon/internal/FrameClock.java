package org.flowverifier.drivers.inficon.internal;

import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;

/**
 * Gives each of a gauge's evenly spaced frames a time on the host's clock. A USB adapter delays each frame by up to 16 ms, which
 * on a fast rise would look like steps in the pressure. So a line is fitted to the arrival times: by least squares at first, and
 * then with a fading memory (an alpha-beta filter). No frame rate is assumed, and the line is dropped when it stops fitting.
 */
final class FrameClock {
    /** About a minute of frames. */
    private static final int LONGEST_MEMORY = 3000;
    /** With fewer frames the line is too uncertain to judge an arrival by. */
    private static final int FEWEST_TO_JUDGE = 25;
    /** More than an adapter's jitter of 8 ms either way, and less than the 20 ms by which a lost frame shifts the arrivals. */
    private static final long LARGEST_RESIDUAL_NS = TimeUnit.MILLISECONDS.toNanos(14);

    private int memory;
    private long fittedNumber;
    private long fittedNs;
    private double periodNs;
    private boolean lastWasOutlier;

    /**
     * Returns the time of the frame with this number, or nothing if its arrival does not fit. One such arrival means that the
     * reader was late. Two in a row mean that frames were lost or that the rate has changed, so the fit starts again.
     */
    OptionalLong timeNs(long number, long arrivalNs) {
        long frames = number - fittedNumber;
        double residualNs = (double) (arrivalNs - fittedNs) - frames * periodNs;
        boolean outlier = memory >= FEWEST_TO_JUDGE && Math.abs(residualNs) > LARGEST_RESIDUAL_NS;
        if (outlier && !lastWasOutlier) {
            lastWasOutlier = true;
            return OptionalLong.empty();
        }
        lastWasOutlier = false;
        fittedNumber = number;
        if (outlier || memory == 0) {
            memory = 1;
            fittedNs = arrivalNs;
        } else {
            memory = Math.min(LONGEST_MEMORY, memory + 1);
            double weight = 1.0 / memory / (memory + 1);
            fittedNs += Math.round(frames * periodNs + 2 * (2 * memory - 1) * weight * residualNs);
            periodNs += 6 * weight * residualNs / frames;
        }
        return OptionalLong.of(fittedNs);
    }

    /** Forgets the line, after an interruption. */
    void restart() {
        memory = 0;
    }
}
