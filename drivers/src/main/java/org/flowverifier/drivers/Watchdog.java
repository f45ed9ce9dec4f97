package org.flowverifier.drivers;

import com.pi4j.io.gpio.digital.DigitalInput;
import com.pi4j.io.gpio.digital.DigitalOutput;
import java.util.concurrent.TimeUnit;

/**
 * The heartbeat, and the latch that cuts the valves' power when the heartbeat stops or the emergency stop is pressed.
 */
public final class Watchdog {
    private static final long BEAT_NS = TimeUnit.MILLISECONDS.toNanos(100);

    /** The supervisor holds the latch clear for up to 300 ms after a timeout. */
    private static final int ARMING_BEAT = 5;

    private static final int ARMED_BEAT = ARMING_BEAT + 1;

    private final DigitalOutput heartbeat;
    private final DigitalOutput arm;
    private final DigitalInput readBack;
    private long nextBeatNs;
    private int beats;

    Watchdog(DigitalOutput heartbeat, DigitalOutput arm, DigitalInput readBack) {
        this.heartbeat = heartbeat;
        this.arm = arm;
        this.readBack = readBack;
    }

    /** Arms the latch once, a few heartbeats from now. Nothing else ever arms it. */
    public void start(long nowNs) {
        nextBeatNs = nowNs;
        beats = 0;
    }

    /** Only the control loop may call it, on every healthy cycle. */
    public void feed(long nowNs) {
        if (nowNs - nextBeatNs < 0) {
            return;
        }
        nextBeatNs = nowNs + BEAT_NS;
        heartbeat.toggle();
        if (beats < ARMED_BEAT) {
            beats++;
            arm.setState(beats == ARMING_BEAT);
        }
    }

    public boolean isArming() {
        return beats < ARMED_BEAT;
    }

    public boolean hasTripped() {
        return !isArming() && readBack.isHigh();
    }
}
