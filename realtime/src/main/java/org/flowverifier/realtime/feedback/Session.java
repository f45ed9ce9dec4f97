package org.flowverifier.realtime.feedback;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** One client's control of the feedback loop. Once the session is detached, its commands have no effect. */
public final class Session {
    record Order(List<Drive> drives, long fromFrame) {}

    volatile @Nullable Order order;

    /** Starts the drive at the given frame, or immediately if that frame has passed. */
    public void order(Drive drive, long fromFrame) {
        orderAll(List.of(drive), fromFrame);
    }

    /** Like {@link #order}, for up to {@link FeedbackLoop#MOST_MODES} drives of one kind, which play together. */
    public void orderAll(List<? extends Drive> drives, long fromFrame) {
        if (drives.size() > FeedbackLoop.MOST_MODES
                || drives.stream().map(Object::getClass).distinct().count() != 1) {
            throw new IllegalArgumentException(
                    "An order needs 1 to " + FeedbackLoop.MOST_MODES + " drives of one kind");
        }
        order = new Order(List.copyOf(drives), fromFrame);
    }
}
