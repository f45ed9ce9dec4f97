package org.flowverifier.drivers.internal;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Puts a library's failure into words for a message. */
public final class Reasons {
    private static final int DEEPEST_CAUSE = 20;

    private Reasons() {}

    /** The first text that the failure or one of its causes has of its own. A wrapper has none, or its cause's class name. */
    public static String of(Throwable failure) {
        List<Throwable> causes = Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .limit(DEEPEST_CAUSE)
                .toList();
        if (causes.stream()
                .anyMatch(cause -> cause instanceof UnsatisfiedLinkError || cause instanceof NoClassDefFoundError)) {
            return "its native library cannot be loaded; check that the temporary folder allows programs to run";
        }
        return causes.stream()
                .filter(cause ->
                        cause.getCause() == null || !cause.getCause().toString().equals(cause.getMessage()))
                .flatMap(cause -> Stream.ofNullable(cause.getMessage()))
                .findFirst()
                .orElse("the system gives no reason");
    }
}
