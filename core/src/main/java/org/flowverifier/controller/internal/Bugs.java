package org.flowverifier.controller.internal;

import java.util.stream.Stream;

/** Describes a failure that only a mistake in the program can cause. */
public final class Bugs {
    private static final String OWN_PACKAGES = "org.flowverifier.";

    private Bugs() {}

    /**
     * The message names the place, which is what a report needs, and leaves out Java's own words.
     *
     * @param evidence what the user should send with the report
     */
    public static String describe(Throwable failure, String evidence) {
        StackTraceElement[] frames = failure.getStackTrace();
        String place = Stream.of(frames)
                .filter(frame -> frame.getClassName().startsWith(OWN_PACKAGES))
                .findFirst()
                .map(frame -> " in " + String.valueOf(frame.getFileName()).replace(".java", "") + ", line "
                        + frame.getLineNumber())
                .orElse("");
        // The program throws this type, with a sentence of its own, where it finds a broken rule.
        boolean ownWords = failure instanceof IllegalStateException
                && failure.getMessage() != null
                && frames.length > 0
                && frames[0].getClassName().startsWith(OWN_PACKAGES);
        return (failure instanceof OutOfMemoryError ? "The software ran out of memory" : "The software failed") + place
                + (ownWords ? ": " + failure.getMessage() : "") + ". Please report this, with " + evidence + ".";
    }
}
