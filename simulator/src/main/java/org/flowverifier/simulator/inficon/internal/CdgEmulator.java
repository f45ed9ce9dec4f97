package org.flowverifier.simulator.inficon.internal;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.flowverifier.simulator.InjectedFault;
import org.flowverifier.simulator.board.Sensors;
import org.flowverifier.simulator.board.internal.GaugeEmulator;

/**
 * An INFICON CDG025D to CDG200D, at the level of its bytes, after INFICON's protocol description tira49e1-a. It shares no code
 * with the driver. It adds the gauge's steps to the plant's reading, but no noise that would blur them. It takes no commands.
 */
public final class CdgEmulator implements GaugeEmulator {
    /** The frame rate is not confirmed, so each seed has its own, within this share of the nominal one. */
    private static final double PERIOD_SPREAD = 1e-3;

    private static final double NOMINAL_PERIOD_NS = 20e6;
    private static final double PA_PER_TORR = 133.322368;
    private static final int FULL_SCALE_COUNTS = 32_000;
    /** Ten times each mantissa, in the order of their codes. */
    private static final List<Long> MANTISSA_TENTHS = List.of(10L, 11L, 20L, 25L, 50L);

    private static final int TORR = 0b0001_0000;
    private static final int WARM = 0b1000_0000;
    private static final int EXTENDED_ERROR = 0b1000_0000;
    /** Both set-point relays are on below a tenth of full scale. Their bits are in the error byte, but are no errors. */
    private static final int RELAYS = 0b0001_1000;

    private static final int VERSION_1_0 = 20;
    /** With {@link CdgFault#NOISY_GAUGE_LINE}, this share of the frames is damaged. Half of those lose bytes. */
    private static final double NOISY_SHARE = 0.03;

    private final Sensors.Gauge head;
    private final boolean heated;
    private final int rangeByte;
    private final SplittableRandom random;
    private final UsbSerialAdapter adapter;
    private final double periodNs;
    private final Set<String> ownFaults = new HashSet<>();
    private double nextSampleNs;
    /** The next frame's first bytes that are lost. The host joins in the middle of the first frame. */
    private int bytesToSkip;

    /** The head's full scale must be one of the gauge's ranges in Torr. */
    public CdgEmulator(Sensors.Gauge head, boolean heated, long seed, UsbSerialAdapter.Host host) {
        this.head = head;
        this.heated = heated;
        rangeByte = rangeByte(head.fullScalePa() / PA_PER_TORR);
        random = new SplittableRandom(seed);
        adapter = new UsbSerialAdapter(9600, random.split(), host);
        periodNs = NOMINAL_PERIOD_NS * (1 + random.nextDouble(-PERIOD_SPREAD, PERIOD_SPREAD));
        nextSampleNs = 1 + random.nextDouble(periodNs);
        bytesToSkip = random.nextInt(1, 9);
    }

    @Override
    public long nextSampleNs() {
        return (long) nextSampleNs;
    }

    @Override
    public void sample(double pressurePa, Set<InjectedFault> faults) {
        adapter.setPluggedIn(!has(CdgFault.UNPLUGGED_GAUGE));
        // The box sends the gauge nothing, so a reset cannot restart it as it does the board's converter.
        if (!faults.contains(InjectedFault.STALLED_CONVERTER)) {
            byte[] frame = frame(pressurePa, faults);
            boolean damaged = has(CdgFault.NOISY_GAUGE_LINE) && random.nextDouble() < NOISY_SHARE;
            if (damaged && random.nextBoolean()) {
                bytesToSkip = random.nextInt(1, frame.length);
            } else if (damaged || faults.contains(InjectedFault.CORRUPT_FRAMES)) {
                int wrong = random.nextInt(frame.length);
                frame[wrong] = (byte) (frame[wrong] ^ random.nextInt(1, 256));
            }
            adapter.receive(Arrays.copyOfRange(frame, bytesToSkip, frame.length), nextSampleNs());
            bytesToSkip = 0;
        }
        nextSampleNs += periodNs;
    }

    @Override
    public void advanceTo(long timeNs) {
        adapter.advanceTo(timeNs);
    }

    @Override
    public void setFault(String label, boolean present) {
        if (present) {
            ownFaults.add(label);
        } else {
            ownFaults.remove(label);
        }
    }

    private boolean has(CdgFault fault) {
        return !ownFaults.isEmpty() && ownFaults.contains(fault.label());
    }

    private byte[] frame(double pressurePa, Set<InjectedFault> faults) {
        double share = faults.contains(InjectedFault.GAUGE_OVER_RANGE)
                ? 2
                : faults.contains(InjectedFault.GAUGE_UNDER_RANGE) ? -0.1 : head.outputShare(pressurePa);
        long wanted = Math.round(share * FULL_SCALE_COUNTS);
        short counts = (short) Math.max(Short.MIN_VALUE, Math.min(Short.MAX_VALUE, wanted));
        boolean cold = has(CdgFault.COLD_GAUGE);
        boolean inError = has(CdgFault.GAUGE_ERROR) || counts != wanted;
        ByteBuffer frame = ByteBuffer.allocate(9)
                .put((byte) 7)
                .put((byte) (heated || cold ? 3 : 2))
                .put((byte) ((has(CdgFault.WRONG_GAUGE_UNIT) ? 0 : TORR) | (heated && !cold ? WARM : 0)))
                .put((byte) ((inError ? EXTENDED_ERROR : 0) | (share < 0.1 ? RELAYS : 0)))
                .putShort(counts)
                .put((byte) VERSION_1_0)
                .put((byte) (has(CdgFault.WRONG_GAUGE_RANGE) ? rangeByte ^ 1 : rangeByte));
        return frame.put((byte) IntStream.rangeClosed(1, 7).map(frame::get).sum())
                .array();
    }

    private static int rangeByte(double fullScaleTorr) {
        int exponent = (int) Math.floor(Math.log10(1.001 * fullScaleTorr));
        int mantissaCode = MANTISSA_TENTHS.indexOf(Math.round(10 * fullScaleTorr / Math.pow(10, exponent)));
        if (mantissaCode < 0 || exponent < -3 || exponent > 4) {
            throw new IllegalArgumentException("No CDG has a full scale of " + fullScaleTorr + " Torr");
        }
        return 16 * mantissaCode + exponent + 3;
    }
}
