package org.flowverifier.simulator.board;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** ADC1 of an ADS1263, at the level of its SPI frames. It adds no noise. */
final class Ads1263Emulator {
    /** What is wired to the analog inputs. */
    interface Circuit {
        /** The voltage at an input while this current is driven out of AINCOM. */
        double volts(int input, double excitationA);
    }

    private static final int[] AFTER_RESET = {
        0x23, 0x11, 0x05, 0x00, 0x80, 0x04, 0x01, 0, 0, 0, 0, 0, 0x40, 0xBB, 0, 0, 0, 0, 0, 0, 0, 0, 0x01, 0, 0, 0, 0x40
    };
    private static final int POWER = 1;
    private static final int INTERFACE = 2;
    private static final int MODE0 = 3;
    private static final int MODE1 = 4;
    private static final int MODE2 = 5;
    private static final int INPMUX = 6;
    private static final int IDACMUX = 13;
    private static final int IDACMAG = 14;
    private static final int REFMUX = 15;
    private static final int AINCOM = 10;
    private static final double[] RATES_PER_S = {
        2.5, 5, 10, 50.0 / 3, 20, 50, 60, 100, 400, 1200, 2400, 4800, 7200, 14400, 19200, 38400
    };
    private static final int[] CURRENTS_UA = {0, 50, 100, 250, 500, 750, 1000, 1500, 2000, 2500, 3000};
    private static final double SUPPLY_V = 5;

    /** One real chip was measured to run this fast. */
    private static final double OSCILLATOR_SPEED = 1.0006;

    private final Circuit circuit;
    private int[] registers = AFTER_RESET.clone();
    private double nextResultNs = Double.POSITIVE_INFINITY;
    private int code;
    private int alarms;
    private boolean unread;

    Ads1263Emulator(Circuit circuit) {
        this.circuit = circuit;
    }

    void reset() {
        registers = AFTER_RESET.clone();
        stop();
        code = 0;
        alarms = 0;
    }

    void stop() {
        nextResultNs = Double.POSITIVE_INFINITY;
        unread = false;
    }

    /** When the next conversion ends. While the chip is stopped, this is the largest possible time. */
    long nextResultNs() {
        return (long) nextResultNs;
    }

    boolean isDataReady() {
        return unread;
    }

    /** Finishes the conversion that is due. */
    void convert() {
        int magnitude = Math.min(registers[IDACMAG] & 0x0F, CURRENTS_UA.length - 1);
        boolean referenceOn = (registers[POWER] & 1) != 0;
        double currentA = referenceOn && (registers[IDACMUX] & 0x0F) == AINCOM ? CURRENTS_UA[magnitude] * 1e-6 : 0;
        int high = registers[REFMUX] >> 3 & 7;
        int low = registers[REFMUX] & 7;
        double highV =
                high == 0 ? (referenceOn ? 2.5 : 0) : high > 3 ? SUPPLY_V : circuit.volts(2 * high - 2, currentA);
        double referenceV = highV - (low == 0 || low > 3 ? 0 : circuit.volts(2 * low - 1, currentA));
        double positiveV = circuit.volts(registers[INPMUX] >> 4, currentA);
        double negativeV = circuit.volts(registers[INPMUX] & 0x0F, currentA);
        boolean bypassed = (registers[MODE2] & 0x80) != 0;
        double amplifiedV = (positiveV - negativeV) * (bypassed ? 1 : 1 << (registers[MODE2] >> 4 & 7));
        alarms = referenceV < 0.4 ? 0x10 : 0;
        if (!bypassed) {
            double middleV = (positiveV + negativeV) / 2;
            alarms |= middleV - Math.abs(amplifiedV) / 2 < 0.3 ? 0x08 : 0;
            alarms |= middleV + Math.abs(amplifiedV) / 2 > SUPPLY_V - 0.3 ? 0x04 : 0;
            alarms |= Math.abs(amplifiedV) > 1.05 * referenceV ? 0x02 : 0;
        }
        // The cast saturates, as the chip does.
        code = (int) Math.rint(amplifiedV / referenceV * 0x1p31);
        unread = true;
        nextResultNs += (isChopping() ? settlingS() : 1 / ratePerS()) * 1e9 / OSCILLATOR_SPEED;
    }

    /** One chip-select frame. */
    byte[] exchange(byte[] sent, long nowNs) {
        byte[] reply = new byte[sent.length];
        int opcode = sent[0] & 0xFF;
        if (opcode >> 5 == 1 || opcode >> 5 == 2) {
            accessRegisters(opcode, sent, reply, nowNs);
            return reply;
        }
        // The lowest bit of these commands does not matter.
        switch (opcode & 0xFE) {
            case 0x06 -> reset();
            case 0x08 -> restart(nowNs);
            case 0x0A -> stop();
            case 0x12 -> reply = Arrays.copyOf(result(), sent.length);
            default -> {}
        }
        return reply;
    }

    private void accessRegisters(int opcode, byte[] sent, byte[] reply, long nowNs) {
        for (int i = 2; i < sent.length && i - 2 <= (sent[1] & 0x1F); i++) {
            int address = (opcode & 0x1F) + i - 2;
            if (address < registers.length && opcode >> 5 == 1) {
                reply[i] = (byte) registers[address];
            } else if (address < registers.length && address > 0) {
                registers[address] = sent[i] & 0xFF;
                boolean restarts = (address >= MODE0 && address <= INPMUX) || (address >= IDACMUX && address <= REFMUX);
                if (restarts && Double.isFinite(nextResultNs)) {
                    restart(nowNs);
                }
            }
        }
    }

    private byte[] result() {
        ByteBuffer frame = ByteBuffer.allocate(7).put((byte) 0);
        if ((registers[INTERFACE] & 4) != 0) {
            frame.put((byte) ((unread ? 0x40 : 0) | alarms | (registers[POWER] >> 4 & 1)));
        }
        frame.putInt(code);
        int sum = 0x9B;
        int crc = 0;
        for (int shift = 24; shift >= 0; shift -= 8) {
            sum += code >> shift & 0xFF;
            crc ^= code >> shift & 0xFF;
            for (int bit = 0; bit < 8; bit++) {
                crc = crc >= 0x80 ? crc << 1 ^ 0x107 : crc << 1;
            }
        }
        int check = registers[INTERFACE] & 3;
        unread = false;
        return frame.put((byte) (check == 1 ? sum : check == 2 ? crc : 0)).array();
    }

    private void restart(long nowNs) {
        unread = false;
        nextResultNs = nowNs + settlingS() * (isChopping() ? 2 : 1) * 1e9 / OSCILLATOR_SPEED;
    }

    /** Within 0.1 ms of the data sheet's table up to 7200 samples a second. */
    private double settlingS() {
        int filter = registers[MODE1] >> 5;
        return filter >= 4 ? 1 / ratePerS() + 2.22e-3 : (filter + 1) / ratePerS() + (filter == 0 ? 0.354e-3 : 0.424e-3);
    }

    private double ratePerS() {
        return RATES_PER_S[registers[MODE2] & 0x0F];
    }

    private boolean isChopping() {
        return (registers[MODE0] & 0x10) != 0;
    }
}
