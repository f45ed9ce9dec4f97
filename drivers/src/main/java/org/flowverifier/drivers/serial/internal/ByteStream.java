package org.flowverifier.drivers.serial.internal;

/** The bytes from an instrument that sends without being asked: a serial port, or an emulator in its place. */
public interface ByteStream {
    /** Takes what the stream delivers. One thread calls it, and on a real port that is not the control loop's. */
    interface Listener {
        /** The first {@code count} bytes are new, and the last of them arrived at this time. The array is reused. */
        void received(byte[] bytes, int count, long timeNs);

        /** The port cannot be read. The stream keeps trying, and calls this again after each attempt that fails. */
        void failed(String reason);
    }

    /** Starts to deliver, and returns at once. Call it once. */
    void start(Listener listener);

    default void close() {}
}
