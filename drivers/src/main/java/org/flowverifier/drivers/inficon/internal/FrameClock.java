package org.flowverifier.drivers.inficon.internal;

import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;

/**
 * Gives each of a gauge's evenly spaced frames a time on the host's clock. A USB adapter delays each frame by up to 16 ms, which
 * on a fast rise would look like steps in the pressure. So a line is fitted to the arrival times: by least squares at first, and
 * then with a fading memory (an alpha-beta filter). No frame rate is assumed.
 *
 * <p>The slope of a new line can be wrong by 0.2 % for several seconds. So the line is kept across lost bytes, lost frames and late
 * arrivals, and is replaced only when it stops fitting.
 */
final class FrameClock {
    /** About a minute of frames. */
    private static final int LONGEST_MEMORY = 3000;
    /** With fewer frames the line is too uncertain to judge an arrival by. */
    private static final int FEWEST_TO_JUDGE = 25;
    /** More than an adapter's jitter of 8 ms either way, and less than that jitter leaves of a lost frame's shift of 20 ms. */
    private static final long LARGEST_RESIDUAL_NS = TimeUnit.MILLISECONDS.toNanos(11);

    /** This many outliers in a row with the same shift mean that the frames were miscounted. Fewer mean a late reader. */
    private static final int OUTLIERS_FOR_RECOUNT = 3;
    /** After a longer gap the gauge may have restarted, and its frames may have another phase. */
    private static final int MOST_UNCOUNTED_FRAMES = 5;

    // A leaky bucket counts the outliers. It fills while more than about one arrival in ten misses the line.
    private static final double MOST_OUTLIERS = 20;
    private static final double OUTLIERS_FORGIVEN_PER_FRAME = 0.1;

    /** A restart within the first two seconds of a generation costs so little of the fit that it begins no new one. */
    private static final int START_UP_FRAMES = 100;

    private int memory;
    private long fittedNumber;
    private long fittedNs;
    private double periodNs;

    private boolean countIsUncertain;
    private long lastShift;
    private int equalShifts;
    private double outliers;

    private long generation;
    private long framesInGeneration;

    /** Returns the time of the frame with this number, or nothing if its arrival does not fit. */
    OptionalLong timeNs(long number, long arrivalNs) {
        framesInGeneration++;
        long frames = number - fittedNumber;
        if (memory >= FEWEST_TO_JUDGE && Math.abs(residualNs(frames, arrivalNs)) > LARGEST_RESIDUAL_NS) {
            long shift = Math.round(residualNs(frames, arrivalNs) / periodNs);
            equalShifts = shift == lastShift ? equalShifts + 1 : 1;
            lastShift = shift;
            boolean miscounted = shift != 0 && (countIsUncertain || equalShifts >= OUTLIERS_FOR_RECOUNT);
            if (++outliers > MOST_OUTLIERS || (miscounted && Math.abs(shift) > MOST_UNCOUNTED_FRAMES)) {
                restart();
            } else if (miscounted && frames + shift > 0) {
                frames += shift;
            } else {
                return OptionalLong.empty();
            }
        }
        fit(frames, arrivalNs);
        fittedNumber = number;
        countIsUncertain = false;
        equalShifts = 0;
        outliers = Math.max(0, outliers - OUTLIERS_FORGIVEN_PER_FRAME);
        return OptionalLong.of(fittedNs);
    }

    /** Notes that the next frame's number may be wrong. An established line finds the right number from the arrival time. */
    void expectMiscount() {
        countIsUncertain = true;
        if (memory < FEWEST_TO_JUDGE) {
            restart();
        }
    }

    /** Forgets the line, after an interruption. */
    void restart() {
        memory = 0;
        outliers = 0;
        if (framesInGeneration > START_UP_FRAMES) {
            framesInGeneration = 0;
            generation++;
        }
    }

    /** Changes when the line is replaced. The times of two generations must not be used in one run. */
    long generation() {
        return generation;
    }

    private double residualNs(long frames, long arrivalNs) {
        return (double) (arrivalNs - fittedNs) - frames * periodNs;
    }

    private void fit(long frames, long arrivalNs) {
        memory = Math.min(LONGEST_MEMORY, memory + 1);
        if (memory == 1) {
            fittedNs = arrivalNs;
            return;
        }
        double residualNs = residualNs(frames, arrivalNs);
        double weight = 1.0 / memory / (memory + 1);
        fittedNs += Math.round(frames * periodNs + 2 * (2 * memory - 1) * weight * residualNs);
        periodNs += 6 * weight * residualNs / frames;
    }
}
