package org.flowverifier.controller.host;

import java.util.Optional;

/** A Pi has no battery, so until its first time sync its date is that of its last shutdown. */
public final class WallClock {
    public static final String WARNING =
            "The box's clock is not synchronized, so its time stamps may be wrong. Flows are timed by another clock.";

    private static final int TIME_ERROR = 5;
    /** Larger than a struct timex on any platform. A zeroed one reads the clock's state and changes nothing. */
    private static final int TIMEX_BYTES = 512;

    private static final Optional<Libc> LIBC = load();

    private WallClock() {}

    /** Asks the kernel, so it works with any NTP client. False if the kernel does not answer. */
    public static boolean isSynchronized() {
        return LIBC.map(libc -> libc.adjtimex(new byte[TIMEX_BYTES]))
                .filter(state -> state >= 0 && state != TIME_ERROR)
                .isPresent();
    }

    private static Optional<Libc> load() {
        try {
            return Optional.of(Libc.load());
        } catch (LinkageError noLibrary) {
            return Optional.empty();
        }
    }
}
