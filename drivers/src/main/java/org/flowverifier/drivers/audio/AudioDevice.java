package org.flowverifier.drivers.audio;

/**
 * A full-duplex audio device that works one block at a time. Samples run from -1 to 1. Only one thread may exchange
 * blocks, but any thread may close the device.
 */
public interface AudioDevice extends AutoCloseable {
    void open();

    /**
     * Queues a block for the speaker and the loopback, and waits for the next block that was captured.
     *
     * @return when its last sample was captured, on the host's clock
     */
    long exchange(double[] speaker, double[] microphone, double[] loopback);

    @Override
    void close();
}
