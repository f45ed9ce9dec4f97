package org.flowverifier.drivers.inficon.internal;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.flowverifier.drivers.GaugeCalibration;
import org.flowverifier.drivers.serial.internal.ByteStream;

/** A driver for a 1000 Torr gauge, on a stream that the test feeds, with a loop that polls every millisecond. */
final class ScriptedCdg implements ByteStream {
    static final long MS = 1_000_000;
    static final double PA_PER_TORR = 133.322368421;

    /** What the loop got, and when. */
    record Taken(double torr, long timeNs, long polledNs) {}

    final List<Taken> taken = new ArrayList<>();
    final CdgGauge gauge;
    Listener listener;
    long nowNs;

    ScriptedCdg() {
        this(1000, false);
    }

    ScriptedCdg(double fullScaleTorr, boolean heated) {
        gauge = new CdgGauge(setup("/dev/ttyUSB0", fullScaleTorr, heated), this);
        gauge.start(0);
    }

    static CdgSetup setup(String port, double fullScaleTorr, boolean heated) {
        return new CdgSetup(port, new GaugeCalibration(fullScaleTorr * PA_PER_TORR, 10, 5, 0, 1, 0), heated);
    }

    static byte[] bytes(String hex) {
        return HexFormat.ofDelimiter(" ").parseHex(hex);
    }

    /** Puts the first byte and the checksum around the seven bytes of data. */
    static byte[] frame(String data) {
        byte[] frame = bytes("07 " + data + " 00");
        frame[8] = (byte) IntStream.rangeClosed(1, 7).map(i -> frame[i] & 0xFF).sum();
        return frame;
    }

    /** A healthy frame, in which a count is 1/32 Torr. */
    static byte[] frame(int counts) {
        return frame("02 10 00 %02x %02x 14 06".formatted(counts >> 8 & 0xFF, counts & 0xFF));
    }

    @Override
    public void start(Listener driver) {
        listener = driver;
    }

    /** Delivers the bytes now, and lets 20 ms pass. */
    void send(byte[] bytes) {
        listener.received(bytes, bytes.length, nowNs);
        runUntil(nowNs + 20 * MS);
    }

    void runUntil(long endNs) {
        while (nowNs < endNs) {
            nowNs += MS;
            if (gauge.poll(nowNs)) {
                taken.add(new Taken(gauge.pressurePa() / PA_PER_TORR, gauge.timeNs(), nowNs));
            }
        }
    }

    List<Long> countsTaken() {
        return taken.stream().map(reading -> Math.round(32 * reading.torr)).toList();
    }
}
