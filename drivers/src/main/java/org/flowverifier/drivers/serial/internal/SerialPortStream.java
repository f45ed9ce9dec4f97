package org.flowverifier.drivers.serial.internal;

import com.fazecast.jSerialComm.SerialPort;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.flowverifier.drivers.internal.Reasons;
import org.jspecify.annotations.Nullable;

/** Reads a serial port at 8N1 on a thread of its own, and opens it again by name after every failure. It never writes. */
public final class SerialPortStream implements ByteStream {
    /** An idle read returns this often, so that the thread notices when the stream is closed. */
    private static final int READ_TIMEOUT_MS = 100;

    private static final long RETRY_NS = TimeUnit.MILLISECONDS.toNanos(250);
    private static final int CLOSE_TIMEOUT_MS = 2000;
    /** Twice the size of Linux's buffer, so that one pass takes all that is waiting. */
    private static final int BUFFER_BYTES = 8192;

    private final String name;
    private final int baud;
    private final byte[] buffer = new byte[BUFFER_BYTES];
    private volatile boolean closed;
    private @Nullable Thread thread;

    public SerialPortStream(String name, int baud) {
        this.name = name;
        this.baud = baud;
    }

    /** Do not call it from the control loop, because the new thread would inherit that thread's priority and core. */
    @Override
    public void start(Listener listener) {
        thread = new Thread(() -> run(listener), "serial-reader");
        thread.setDaemon(true);
        thread.start();
    }

    /** Waits until the port is free. */
    @Override
    public void close() {
        closed = true;
        if (thread != null) {
            LockSupport.unpark(thread);
            try {
                thread.join(CLOSE_TIMEOUT_MS);
            } catch (InterruptedException interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private void run(Listener listener) {
        while (!closed) {
            try {
                SerialPort port = SerialPorts.open(name, baud, Parity.NONE, READ_TIMEOUT_MS);
                try {
                    // Bytes that were waiting have an unknown age.
                    port.flushIOBuffers();
                    while (!closed) {
                        deliver(port, listener);
                    }
                } finally {
                    port.closePort();
                }
            } catch (IOException | RuntimeException | LinkageError failure) {
                listener.failed(Reasons.of(failure));
                LockSupport.parkNanos(RETRY_NS);
            }
        }
    }

    /**
     * Reads until nothing more is waiting after the time has been taken. If the thread was held up, the time then still belongs
     * to the newest bytes, and not to older ones.
     */
    private void deliver(SerialPort port, Listener listener) throws IOException {
        int count = 0;
        int waiting;
        long timeNs;
        do {
            int read = port.readBytes(buffer, buffer.length - count, count);
            timeNs = System.nanoTime();
            waiting = port.bytesAvailable();
            if (read < 0 || waiting < 0) {
                throw new IOException("the port has gone");
            }
            count += read;
        } while (waiting > 0 && count < buffer.length);
        if (count > 0) {
            listener.received(buffer, count, timeNs);
        }
    }
}
