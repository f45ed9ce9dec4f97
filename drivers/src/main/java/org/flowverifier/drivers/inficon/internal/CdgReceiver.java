package org.flowverifier.drivers.inficon.internal;

import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalLong;
import org.flowverifier.drivers.serial.internal.ByteStream;
import org.jspecify.annotations.Nullable;

/**
 * Turns a CDG's bytes into readings, on the stream's thread. It hands the newest reading and the newest failure to the control
 * loop through volatile fields, so that neither thread ever waits for the other.
 */
final class CdgReceiver implements ByteStream.Listener {
    /** The self-test's name for the connection to a gauge, and for the gauge itself. */
    static final String CONNECTION = "pressure converter";

    private static final String GAUGE = "pressure gauge";

    /** One damaged frame in 256 passes the 8-bit checksum, so an objection is a failure only after so many in a row. */
    private static final int OBJECTIONS_FOR_FAILURE = 3;

    // A leaky bucket counts the bytes that belong to no frame. It fills while more than about one frame in five is
    // damaged.
    private static final int MOST_DAMAGED_BYTES = 10 * CdgFrame.BYTES;
    private static final int BYTES_FORGIVEN_PER_FRAME = 2;

    /**
     * A frame that passed every check.
     *
     * @param number counts the frames that the gauge has sent, as far as that can be told, so a gap means lost readings
     * @param generation the {@link FrameClock#generation} of the line that gave the time
     */
    record Reading(long number, CdgFrame frame, long timeNs, long generation) {}

    /** The number tells a new failure from an earlier one with the same message. */
    record Failure(long number, String message, String part) {}

    private final CdgSetup setup;
    private final FrameClock clock = new FrameClock();
    /** The last nine bytes. Every position is tried, so a false match can never hide the true frame that overlaps it. */
    private final byte[] window = new byte[CdgFrame.BYTES];

    private long bytesSinceReading;
    private long frameNumber;
    private long failureNumber;
    private int objections;
    private int bytesSinceFrame;
    private int damagedBytes;

    private volatile @Nullable Reading reading;
    private volatile @Nullable Failure failure;
    private volatile boolean garbled;

    CdgReceiver(CdgSetup setup) {
        this.setup = setup;
    }

    /** Of several frames that arrive together only the last is used, because the others are out of date. */
    @Override
    public void received(byte[] bytes, int count, long timeNs) {
        CdgFrame newest = null;
        for (int i = 0; i < count; i++) {
            Optional<CdgFrame> frame = nextFrame(bytes[i]);
            if (frame.isPresent() && accept(frame.get())) {
                newest = frame.get();
            }
        }
        garbled = bytesSinceFrame >= CdgFrame.BYTES;
        if (newest != null) {
            publish(newest, timeNs);
        }
    }

    @Override
    public void failed(String reason) {
        Arrays.fill(window, (byte) 0);
        bytesSinceFrame = 0;
        damagedBytes = 0;
        garbled = false;
        fail(
                setup.subject() + " cannot be read: " + reason
                        + ". Inspect its USB adapter and pressure_gauge.port, and check that no other program uses the port.",
                CONNECTION);
    }

    @Nullable
    Reading reading() {
        return reading;
    }

    @Nullable
    Failure failure() {
        return failure;
    }

    /** Says why there are no readings. */
    String staleMessage() {
        return garbled
                ? damageMessage()
                : setup.subject()
                        + " sends no readings. Inspect its power and its cable, check that it is not in polled mode, and check the processor's load.";
    }

    private Optional<CdgFrame> nextFrame(byte next) {
        System.arraycopy(window, 1, window, 0, window.length - 1);
        window[window.length - 1] = next;
        bytesSinceReading++;
        Optional<CdgFrame> frame = CdgFrame.parse(window);
        if (frame.isPresent()) {
            bytesSinceFrame = 0;
            damagedBytes = Math.max(0, damagedBytes - BYTES_FORGIVEN_PER_FRAME);
        } else if (bytesSinceFrame < CdgFrame.BYTES - 1) {
            bytesSinceFrame++;
        } else {
            bytesSinceFrame = CdgFrame.BYTES;
            if (++damagedBytes > MOST_DAMAGED_BYTES) {
                damagedBytes = 0;
                fail(damageMessage(), CONNECTION);
            }
        }
        return frame;
    }

    private boolean accept(CdgFrame frame) {
        Optional<String> objection = setup.objection(frame);
        if (objection.isPresent()) {
            if (++objections >= OBJECTIONS_FOR_FAILURE) {
                objections = 0;
                fail(objection.get(), GAUGE);
            }
            return false;
        }
        objections = 0;
        long strayBytes = bytesSinceReading % CdgFrame.BYTES;
        // One lost byte leaves the number of frames clear. Any other remainder does not.
        if (strayBytes != 0 && strayBytes != CdgFrame.BYTES - 1) {
            clock.expectMiscount();
        }
        frameNumber += Math.max(1, Math.round((double) bytesSinceReading / CdgFrame.BYTES));
        bytesSinceReading = 0;
        return true;
    }

    private void publish(CdgFrame frame, long arrivalNs) {
        Reading last = reading;
        OptionalLong timeNs = clock.timeNs(frameNumber, arrivalNs);
        // The estimator needs times that increase, which a new fit does not promise.
        if (timeNs.isPresent() && (last == null || timeNs.getAsLong() - last.timeNs > 0)) {
            reading = new Reading(frameNumber, frame, timeNs.getAsLong(), clock.generation());
        }
    }

    private String damageMessage() {
        return setup.subject()
                + " sends frames that fail their checksum. Inspect its cable and its shielding, and check that the port leads to the gauge.";
    }

    private void fail(String message, String part) {
        clock.restart();
        failure = new Failure(++failureNumber, message, part);
    }
}
