package org.flowverifier.simulator.board;

import java.nio.ByteBuffer;

/** A TMC5160's ramp generator, switches and encoder counter, at the level of its SPI frames. */
final class Tmc5160Emulator {
    private static final int GSTAT = 0x01;
    private static final int IOIN = 0x04;
    private static final int RAMPMODE = 0x20;
    private static final int XACTUAL = 0x21;
    private static final int AMAX = 0x26;
    private static final int VMAX = 0x27;
    private static final int DMAX = 0x28;
    private static final int D1 = 0x2A;
    private static final int XTARGET = 0x2D;
    private static final int SW_MODE = 0x34;
    private static final int X_ENC = 0x39;
    private static final int ENC_CONST = 0x3A;
    private static final int CHOPCONF = 0x6C;
    private static final int DRV_STATUS = 0x6F;
    /** The internal clock is good to about 1 %. */
    private static final double CLOCK_HZ = 12e6 * 1.008;
    /** Below this many microsteps a second, the chip cannot detect a stall. */
    private static final double SLOWEST_SENSED = 25_000;

    private static final double LONGEST_STEP_S = 0.01;

    private int[] registers;
    private int answer;
    private double position;
    private double speed;
    private double turned;
    private double encoder;
    private long timeNs;
    private boolean leftSwitch;
    private boolean rightSwitch;
    private boolean jammed;
    private boolean overheated;

    Tmc5160Emulator() {
        registers = afterReset();
    }

    void reset() {
        registers = afterReset();
        position = 0;
        speed = 0;
        encoder = 0;
    }

    void overheat() {
        overheated = true;
    }

    /** The microsteps by which the motor has been driven since the last call. */
    double takeMicrosteps() {
        double taken = turned;
        turned = 0;
        return taken;
    }

    void sense(long countsMoved, boolean atLeft, boolean atRight, boolean isJammed) {
        encoder += countsMoved * (registers[ENC_CONST] / 65536.0);
        leftSwitch = atLeft;
        rightSwitch = atRight;
        jammed = isJammed;
    }

    /** The ramp runs whether or not the motor has power. */
    void advanceTo(long nowNs, boolean enabled) {
        for (double leftS = (nowNs - timeNs) / 1e9; leftS > 0; leftS -= LONGEST_STEP_S) {
            double moved = ramp(Math.min(leftS, LONGEST_STEP_S));
            position += moved;
            turned += enabled && !overheated && (registers[CHOPCONF] & 0x0F) != 0 ? moved : 0;
        }
        timeNs = Math.max(timeNs, nowNs);
    }

    byte[] exchange(byte[] sent) {
        if (sent.length != 5) {
            return new byte[sent.length];
        }
        byte[] reply =
                ByteBuffer.allocate(5).put((byte) status()).putInt(answer).array();
        int address = sent[0] & 0x7F;
        int value = ByteBuffer.wrap(sent).getInt(1);
        answer = sent[0] < 0 ? value : read(address);
        if (sent[0] < 0) {
            switch (address) {
                case GSTAT -> registers[GSTAT] &= ~value;
                case XACTUAL -> position = value;
                case X_ENC -> encoder = value;
                default -> registers[address] = value;
            }
        }
        return reply;
    }

    private double ramp(double stepS) {
        double perS2 = CLOCK_HZ * CLOCK_HZ / 0x1p41;
        double top = (registers[VMAX] & 0x7FFFFF) * CLOCK_HZ / 0x1p24;
        double distance = registers[XTARGET] - position;
        int mode = registers[RAMPMODE] & 3;
        double wanted = switch (mode) {
            case 0 ->
                registers[D1] == 0
                        ? 0
                        : Math.copySign(
                                Math.min(top, Math.sqrt(2 * registers[DMAX] * perS2 * Math.abs(distance))), distance);
            case 1 -> top;
            case 2 -> -top;
            default -> speed;
        };
        double mostChange = registers[mode == 0 && Math.abs(wanted) < Math.abs(speed) ? DMAX : AMAX] * perS2 * stepS;
        speed += Math.max(-mostChange, Math.min(mostChange, wanted - speed));
        if (speed < 0 ? isStopped(0, leftSwitch) : isStopped(1, rightSwitch)) {
            speed = 0;
        } else if (mode == 0 && speed * distance >= 0 && Math.abs(speed * stepS) >= Math.abs(distance)) {
            speed = 0;
            return distance;
        }
        return speed * stepS;
    }

    private boolean isStopped(int side, boolean high) {
        return (registers[SW_MODE] >> side & 1) != 0 && isActive(side, high);
    }

    private boolean isActive(int side, boolean high) {
        return high != ((registers[SW_MODE] >> (2 + side) & 1) != 0);
    }

    private int status() {
        return (registers[GSTAT] & 1)
                | (overheated ? 0x02 : 0)
                | (jammed && Math.abs(speed) > SLOWEST_SENSED ? 0x04 : 0)
                | (speed == 0 ? 0x08 : 0)
                | (position == registers[XTARGET] ? 0x20 : 0)
                | (isActive(0, leftSwitch) ? 0x40 : 0)
                | (isActive(1, rightSwitch) ? 0x80 : 0);
    }

    private int read(int address) {
        boolean writeOnly = address == 0x0B
                || (address >= 0x10 && address <= 0x15)
                || (address >= 0x23 && address <= 0x2C)
                || address == ENC_CONST
                || address == 0x3D;
        return switch (address) {
            case GSTAT -> status() & 3;
            case IOIN -> 0x30 << 24;
            case XACTUAL -> (int) Math.round(position);
            case X_ENC -> (int) Math.floor(encoder);
            case DRV_STATUS -> (overheated ? 1 << 25 : 0) | (speed == 0 ? 1 << 31 : 0);
            default -> writeOnly ? 0 : registers[address];
        };
    }

    private static int[] afterReset() {
        int[] fresh = new int[0x80];
        fresh[GSTAT] = 1;
        fresh[ENC_CONST] = 0x10000;
        fresh[CHOPCONF] = 0x10410150;
        return fresh;
    }
}
