package org.flowverifier.drivers.inficon.internal;

import java.util.List;
import java.util.Optional;

/**
 * One of the nine-byte frames that a CDG025D to CDG200D sends without being asked. The layout is that of INFICON's protocol
 * description tira49e1-a: 7, page, status, error, the reading's high and low bytes, a variable, the range, and a checksum.
 *
 * @param page 2 for an unheated gauge, 3 for a heated one, and 4 for an unheated one whose output ends at full scale
 * @param counts the reading, which is taken to be signed
 * @param range the mantissa's code in the high four bits, and the exponent plus 3 in the low four
 */
record CdgFrame(int page, int status, int error, int counts, int range) {
    static final int BYTES = 9;

    private static final int FIRST_BYTE = 7;
    private static final int FIRST_PAGE = 2;
    private static final int HEATED_PAGE = 3;
    private static final int NO_HEADROOM_PAGE = 4;

    private static final int ZEROING = 0x06;
    private static final int INTERNAL_MODE = 0x40;
    private static final int AT_TEMPERATURE = 0x80;
    private static final int EXTENDED_ERROR = 0x80;

    /** In the order of their codes. */
    private static final List<String> UNITS = List.of("mbar", "Torr", "Pa", "an unknown unit");

    /** Returns the frame in these nine bytes, if the first byte, the page and the checksum all fit. */
    static Optional<CdgFrame> parse(byte[] bytes) {
        if (bytes[0] != FIRST_BYTE || bytes[1] < FIRST_PAGE || bytes[1] > NO_HEADROOM_PAGE) {
            return Optional.empty();
        }
        int sum = 0;
        for (int i = 1; i < BYTES - 1; i++) {
            sum += bytes[i];
        }
        return (byte) sum == bytes[BYTES - 1]
                ? Optional.of(new CdgFrame(
                        bytes[1], bytes[2] & 0xFF, bytes[3] & 0xFF, bytes[4] << 8 | (bytes[5] & 0xFF), bytes[7] & 0xFF))
                : Optional.empty();
    }

    double shareOfFullScale() {
        return (double) counts / (page == NO_HEADROOM_PAGE ? Short.MAX_VALUE : CdgRanges.COUNTS_AT_FULL_SCALE);
    }

    /** The largest count means "this much or more", even where it is the full scale itself. */
    boolean isOverRange() {
        return shareOfFullScale() > 1 || counts == Short.MAX_VALUE;
    }

    /** NaN if the range byte holds no range. */
    double fullScaleTorr() {
        return CdgRanges.fullScaleTorr(range >> 4, range & 0x0F);
    }

    String unit() {
        return UNITS.get(status >> 4 & 3);
    }

    boolean isHeated() {
        return page == HEATED_PAGE;
    }

    boolean isWarmingUp() {
        return isHeated() && (status & AT_TEMPERATURE) == 0;
    }

    /** False while the gauge adjusts its zero, or is in the mode that INFICON reserves for itself. */
    boolean isMeasuring() {
        return (status & ZEROING) != ZEROING && (status & INTERNAL_MODE) == 0;
    }

    /** The error byte's other bits tell of bad commands and of the set-point relays, which do not affect the reading. */
    boolean hasError() {
        return (error & EXTENDED_ERROR) != 0;
    }
}
