package org.flowverifier.drivers;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Optional;

/** An ADS1263 that holds registers and hands out scripted results. Its commands and layouts are those of TI's SBAS661. */
final class FakeAds1263 {
    static final int NEW_DATA = 0x40;

    final int[] registers = new int[0x1B];
    final List<Integer> commands = new ArrayList<>();
    int id = 0x23;
    int failingTransfers;
    int stuckRegister = -1;
    boolean readyWireBroken;
    int resultReads;
    private final Deque<byte[]> results = new ArrayDeque<>();

    Ads1263 driver(String name) {
        return new Ads1263(name, Fakes.spi(this::exchange), Fakes.input(() -> readyWireBroken || results.isEmpty()));
    }

    /** The chip's next result: the input times the gain, over the reference. */
    void convert(double ratio) {
        convert(NEW_DATA, (int) Math.rint(ratio * 2147483648.0));
    }

    void convert(int status, int code) {
        // Long division of the data, with eight zero bits appended, by x^8 + x^2 + x + 1.
        long remainder = Integer.toUnsignedLong(code) << 8;
        for (int bit = 39; bit >= 8; bit--) {
            remainder ^= (remainder >> bit & 1) * (0x107L << (bit - 8));
        }
        send(status, code, (int) remainder);
    }

    void send(int status, int code, int crc) {
        results.add(ByteBuffer.allocate(7)
                .put((byte) 0)
                .put((byte) status)
                .putInt(code)
                .put((byte) crc)
                .array());
    }

    void loseSettings() {
        Arrays.fill(registers, 0);
        registers[0] = id;
        registers[1] = 0x11;
    }

    private Optional<byte[]> exchange(byte[] sent) {
        if (failingTransfers > 0) {
            failingTransfers--;
            return Optional.empty();
        }
        int opcode = sent[0];
        byte[] reply = new byte[sent.length];
        if (opcode >= 0x40) {
            registers[opcode - 0x40] = opcode - 0x40 == stuckRegister ? 0 : sent[2] & 0xFF;
        } else if (opcode >= 0x20) {
            reply[2] = (byte) registers[opcode - 0x20];
        } else if (opcode == 0x12) {
            resultReads++;
            return Optional.of(results.isEmpty() ? reply : results.remove());
        } else {
            commands.add(opcode);
            if (opcode == 0x06) {
                loseSettings();
            }
        }
        return Optional.of(reply);
    }
}
