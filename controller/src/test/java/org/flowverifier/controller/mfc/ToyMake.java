package org.flowverifier.controller.mfc;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.flowverifier.controller.config.MfcConfig;
import org.flowverifier.controller.config.internal.Section;
import org.flowverifier.controller.mfc.internal.MfcMake;
import org.flowverifier.drivers.HardwareException;
import org.flowverifier.drivers.serial.SerialLine;
import org.flowverifier.drivers.serial.internal.Parity;
import org.flowverifier.simulator.mfc.internal.SimulatedFlow;

/**
 * An invented MFC make with a binary protocol. A frame is the address, a command and a 16-bit setpoint, where 32000 is full scale.
 * Each reply repeats the address and the command, and gives the setpoint in force.
 */
public final class ToyMake implements MfcMake {
    private static final byte WRITE = 1;
    private static final byte READ = 2;
    private static final int FRAME_BYTES = 4;
    private static final double FULL_SCALE_COUNTS = 32_000;

    record Settings(byte address) {}

    @Override
    public String name() {
        return "toy";
    }

    @Override
    public int defaultBaud() {
        return 38_400;
    }

    @Override
    public Parity parity() {
        return Parity.ODD;
    }

    @Override
    public List<String> keys() {
        return List.of("toy_address");
    }

    @Override
    public Record readSettings(Section section) {
        return new Settings((byte) section.integer("toy_address", 1, 1, 99));
    }

    @Override
    public Driver driver(MfcConfig mfc, SerialLine line, Duration timeout) {
        return new Driver() {
            @Override
            public void set(double setpoint) throws IOException {
                send(WRITE, setpoint);
            }

            @Override
            public void verify(double setpoint) throws IOException {
                send(READ, setpoint);
            }

            private void send(byte command, double setpoint) throws IOException {
                byte[] request = frame(mfc, command, setpoint / mfc.fullScale());
                if (!Arrays.equals(request, line.exchange(request, reply -> reply.length == FRAME_BYTES))) {
                    throw new HardwareException("The toy MFC has another setpoint. Switch it to serial control.");
                }
            }
        };
    }

    @Override
    public Emulator emulator(MfcConfig mfc, SimulatedFlow flow) {
        return request -> {
            if (request[0] != mfc.settings(Settings.class).address()) {
                return new byte[0];
            } else if (request[1] == WRITE) {
                flow.setSetpointFraction(ByteBuffer.wrap(request).getShort(2) / FULL_SCALE_COUNTS);
            }
            return frame(mfc, request[1], flow.setpointFraction());
        };
    }

    private static byte[] frame(MfcConfig mfc, byte command, double fraction) {
        byte address = mfc.settings(Settings.class).address();
        short counts = (short) Math.round(fraction * FULL_SCALE_COUNTS);
        return ByteBuffer.allocate(FRAME_BYTES)
                .put(address)
                .put(command)
                .putShort(counts)
                .array();
    }
}
