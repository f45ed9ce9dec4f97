package org.flowverifier.controller.campaign;

import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** What can go wrong, on which rigs, and which fault codes may then be given as its cause. */
enum FaultKind {
    SPI_ERROR(On.ALL, "hardware stale-data"),
    CORRUPT_FRAMES(On.ALL, "hardware stale-data"),
    /** A frame that passes its check may say anything. */
    NOISY_BUS(
            On.ALL, "hardware stale-data over-range under-range over-pressure " + Codes.MOTION + " " + Codes.PLUMBING),
    CHIP_RESET(On.ALL, "hardware"),
    STALLED_CONVERTER(On.ALL, "stale-data"),
    EMERGENCY_STOP(On.ALL, "valve-power"),
    OPEN_THERMOMETER(On.ALL, "hardware"),
    FROZEN_THERMOMETER(On.ALL, ""),
    DRIFTING_THERMOMETER(On.ALL, ""),
    OPEN_GAUGE(On.ALL, "under-range over-range pump-failure"),
    FROZEN_GAUGE(On.ALL, Codes.PLUMBING),
    DRIFTING_GAUGE_ZERO(On.ALL, "under-range " + Codes.PLUMBING),
    DRIFTING_GAUGE_SPAN(On.ALL, Codes.PLUMBING),
    VALVE_STUCK_OPEN(On.ALL, "over-pressure over-range differential-range end-of-travel " + Codes.PLUMBING),
    VALVE_STUCK_SHUT(On.ALL, "differential-range end-of-travel " + Codes.PLUMBING),
    LEAK(On.ALL, "end-of-travel " + Codes.PLUMBING),
    DEAD_PUMP(On.PUMPED, "pump-failure"),
    RUNAWAY_FLOW(On.ALL, "end-of-travel " + Codes.PLUMBING),
    AUDIO_DROPOUT(On.TANK, ""),
    DEAD_MICROPHONE(On.TANK, ""),
    STALLED_PISTON(On.PISTON, Codes.MOTION),
    DEAD_ENCODER(On.PISTON, Codes.MOTION),
    MOTOR_DRIVER_RESET(On.PISTON, "hardware"),
    FROZEN_DIFFERENTIAL(On.PISTON, "end-of-travel"),
    DRIFTING_DIFFERENTIAL(On.PISTON, "end-of-travel"),
    REFERENCE_LEAK(On.PISTON, "end-of-travel"),
    SLOW_CONSUMER(On.ALL, ""),
    FULL_RING(On.ALL, ""),
    THROWING_CONSUMER(On.ALL, "internal"),
    FULL_DISK(On.ALL, "storage"),
    FULL_JOURNAL(On.ALL, "storage"),
    CLOCK_JUMP(On.ALL, ""),
    /** The zero of the range in use drifts, and that of no other. */
    DRIFTING_RANGE_ZERO(On.ADDED, Codes.PLUMBING),
    DRIFTING_RANGE_SPAN(On.ADDED, Codes.PLUMBING),
    /** The span of the next higher range drifts. */
    DRIFTING_NEIGHBOUR(On.ADDED, ""),
    /** The converter's reference drifts, and with it every range and the differential gauge. */
    DRIFTING_CONVERTER(On.ADDED, Codes.PLUMBING),
    /** The span of the range in use has moved since its calibration, and is steady. */
    SHIFTED_RANGE(On.ADDED, ""),
    /** A second hole in the bellows, from before the run. */
    OLD_HOLE(On.ADDED, "end-of-travel"),
    /** A second hole that widens steadily. */
    GROWING_HOLE(On.ADDED, "end-of-travel");

    private enum On {
        ALL,
        PUMPED,
        PISTON,
        TANK,
        /** On a piston, and only in the draw of added faults. */
        ADDED
    }

    private interface Codes {
        /** The pressure did not answer a valve. One gauge cannot tell which of the two is at fault, so the messages name both. */
        String PLUMBING = "no-rise no-flow no-purge pump-failure gross-leak partition";

        String MOTION = "piston-stall encoder limit-switch differential-range end-of-travel";
    }

    private final On on;
    private final String codes;

    FaultKind(On on, String codes) {
        this.on = on;
        this.codes = codes;
    }

    /** The faults that are hard to see, and those of one rig alone, are drawn three times as often. */
    static List<FaultKind> lots(Rig rig) {
        Set<FaultKind> graded = EnumSet.of(
                FROZEN_GAUGE, DRIFTING_GAUGE_ZERO, VALVE_STUCK_OPEN, VALVE_STUCK_SHUT, LEAK, RUNAWAY_FLOW, NOISY_BUS);
        return Arrays.stream(values())
                .filter(kind -> kind.befalls(rig))
                .flatMap(kind ->
                        Collections.nCopies(
                                graded.contains(kind) || kind.on == On.PISTON || kind.on == On.TANK ? 3 : 1, kind)
                                .stream())
                .toList();
    }

    static List<FaultKind> added() {
        return Arrays.stream(values()).filter(kind -> kind.on == On.ADDED).toList();
    }

    boolean explains(String code) {
        return List.of(codes.split(" ")).contains(code);
    }

    /** A run that meets nothing else must be valid, or a box that refused everything would pass. */
    boolean isHarmless() {
        return this == CLOCK_JUMP || this == SLOW_CONSUMER;
    }

    /** A run that meets it must end in a latched fault. */
    boolean mustLatch() {
        return this == THROWING_CONSUMER || this == FULL_DISK || this == FULL_JOURNAL;
    }

    private boolean befalls(Rig rig) {
        return switch (on) {
            case ALL -> true;
            case PUMPED -> rig != Rig.TANK;
            case PISTON -> rig == Rig.PISTON;
            case TANK -> rig == Rig.TANK;
            case ADDED -> false;
        };
    }
}
