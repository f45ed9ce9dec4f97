package org.flowverifier.realtime.feedback;

import org.jspecify.annotations.Nullable;

/**
 * The lock-in outputs at the end of 2 ms of sound. The loop and the ring reuse these objects, so a consumer must not
 * keep one.
 */
public final class Frame {
    public long number;
    public @Nullable Drive drive;
    public double microphoneReal;
    public double microphoneImaginary;
    public double loopbackReal;
    public double loopbackImaginary;
}
