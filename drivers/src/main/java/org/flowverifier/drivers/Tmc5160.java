package org.flowverifier.drivers;

import com.pi4j.io.spi.Spi;
import java.nio.ByteBuffer;

/**
 * The registers of a Trinamic TMC5160. Its frames have no checksum, so each poll also reads the chip's version as a
 * test of the bus.
 */
final class Tmc5160 {
    static final int GCONF = 0x00;
    static final int GSTAT = 0x01;
    static final int IOIN = 0x04;
    static final int IHOLD_IRUN = 0x10;
    static final int TCOOLTHRS = 0x14;
    static final int RAMPMODE = 0x20;
    static final int XACTUAL = 0x21;
    static final int V1 = 0x25;
    static final int AMAX = 0x26;
    static final int VMAX = 0x27;
    static final int DMAX = 0x28;
    static final int D1 = 0x2A;
    static final int VSTOP = 0x2B;
    static final int XTARGET = 0x2D;
    static final int SW_MODE = 0x34;
    static final int X_ENC = 0x39;
    static final int ENC_CONST = 0x3A;
    static final int CHOPCONF = 0x6C;
    static final int DRV_STATUS = 0x6F;

    // The bits of every reply's first byte.
    static final int RESET_SEEN = 0x01;
    static final int DRIVER_ERROR = 0x02;
    static final int STALLED = 0x04;
    static final int LEFT_STOP = 0x40;
    static final int RIGHT_STOP = 0x80;

    private static final int VERSION = 0x30;
    private static final int STEP_DIRECTION_MODE = 0x40;
    private static final int WRITE = 0x80;
    private static final int MOST_ATTEMPTS = 5;

    private final Spi spi;
    private final ByteBuffer sent = ByteBuffer.allocate(5);
    private final ByteBuffer received = ByteBuffer.allocate(5);

    Tmc5160(Spi spi) {
        this.spi = spi;
    }

    void identify() {
        int inputs = read(IOIN);
        if (inputs >>> 24 != VERSION) {
            throw failure(String.format(
                    "does not answer as a TMC5160 (its version reads %02X). Inspect its power and its SPI wiring.",
                    inputs >>> 24));
        } else if ((inputs & STEP_DIRECTION_MODE) != 0) {
            throw failure("is wired for step and direction. Tie its SD_MODE pin low.");
        }
    }

    void write(int register, int value) {
        transfer(WRITE | register, value);
    }

    /** Takes two frames, because the chip returns a register's value in the frame after the request. */
    int read(int register) {
        transfer(register, 0);
        transfer(register, 0);
        return received.getInt(1);
    }

    /** Whether this bit was set in the status byte of the last frame. */
    boolean hasStatus(int statusBit) {
        return (received.get(0) & statusBit) != 0;
    }

    static HardwareException failure(String problem) {
        return new HardwareException("The piston's motor driver " + problem).in("motor driver");
    }

    private void transfer(int address, int value) {
        sent.put(0, (byte) address).putInt(1, value);
        for (int tries = 0; tries < MOST_ATTEMPTS; tries++) {
            if (spi.transfer(sent.array(), 0, received.array(), 0, sent.capacity()) >= 0) {
                return;
            }
        }
        throw failure("cannot be reached: SPI transfers fail. Inspect its power and its SPI wiring.");
    }
}
