package org.flowverifier.controller.host;

import com.sun.jna.LastErrorException;
import com.sun.jna.NativeLong;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/** Real-time priority and a core, which each loop thread takes for itself. The rest of the program keeps what it had. */
public final class LoopPriority {
    private static final int FIFO_NOT_INHERITED = 0x40000001;

    private final OptionalInt priority;
    private final OptionalInt core;
    private final Set<String> refusals = ConcurrentHashMap.newKeySet();
    private volatile boolean claimed;

    /** An empty priority or core is not requested. */
    public LoopPriority(OptionalInt priority, OptionalInt core) {
        this.priority = priority;
        this.core = core;
    }

    public static LoopPriority none() {
        return new LoopPriority(OptionalInt.empty(), OptionalInt.empty());
    }

    /** Applies the priority and the core to the calling thread. If either is refused, the thread runs without it. */
    public void claim() {
        priority.ifPresent(level -> ask(
                libc -> libc.sched_setscheduler(0, FIFO_NOT_INHERITED, new int[] {level}),
                "real-time priority " + level,
                "Run it under the packaged unit, or raise RLIMIT_RTPRIO."));
        core.ifPresent(number -> ask(
                libc -> libc.sched_setaffinity(0, new NativeLong(Long.BYTES), new long[] {1L << number}),
                "core " + number,
                "Check service.loop_core."));
        claimed = true;
    }

    public boolean isRealTime() {
        return claimed && priority.isPresent() && refusals.stream().noneMatch(text -> text.contains("priority"));
    }

    public List<String> warnings() {
        return refusals.stream().sorted().toList();
    }

    private void ask(Consumer<Libc> call, String wanted, String cure) {
        String refused = "The loop was not granted " + wanted;
        try {
            call.accept(Libc.load());
        } catch (LastErrorException refusal) {
            refusals.add(
                    refused + " (" + Libc.load().strerror(refusal.getErrorCode()) + "), so it may be late. " + cure);
        } catch (LinkageError noLibrary) {
            refusals.add(refused + ", since JNA cannot load. Check that the temporary folder allows programs to run.");
        }
    }
}
