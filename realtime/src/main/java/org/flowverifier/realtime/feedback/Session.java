package org.flowverifier.realtime.feedback;

import org.jspecify.annotations.Nullable;

/** One client's control of the feedback loop. Once the session is detached, its commands have no effect. */
public final class Session {
    record Order(Drive drive, long fromFrame) {}

    volatile @Nullable Order order;

    /** Starts the drive at the given frame, or immediately if that frame has passed. */
    public void order(Drive drive, long fromFrame) {
        order = new Order(drive, fromFrame);
    }
}
