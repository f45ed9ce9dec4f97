package org.flowverifier.controller.cli.internal.common;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds whether a standard stream is a terminal, and how wide. JLine is not used, because it asks standard input for the
 * size, and is slow to start for a command that only prints.
 */
final class Terminals {
    private static final int USUAL_WIDTH = 80;
    private static final Pattern SIZE = Pattern.compile("\\d+ ([1-9]\\d{0,4})\\s*");

    private Terminals() {}

    /** Empty if standard output is a pipe or a file. */
    static OptionalInt outputWidth() {
        return isTerminal(1)
                ? OptionalInt.of(width(new ProcessBuilder("sh", "-c", "stty size <&1 >&2")
                        .redirectOutput(ProcessBuilder.Redirect.INHERIT)))
                : OptionalInt.empty();
    }

    /** Empty unless standard error is a terminal that can rewrite a line. */
    static OptionalInt progressWidth() {
        return isTerminal(2) && !System.getenv().getOrDefault("TERM", "dumb").equals("dumb")
                ? OptionalInt.of(width(
                        new ProcessBuilder("sh", "-c", "stty size <&2").redirectError(ProcessBuilder.Redirect.INHERIT)))
                : OptionalInt.empty();
    }

    private static boolean isTerminal(int descriptor) {
        try {
            return Files.readSymbolicLink(Path.of("/proc/self/fd/" + descriptor))
                    .toString()
                    .matches("/dev/(pts/|tty|console).*");
        } catch (IOException unknown) {
            return false;
        }
    }

    /** Reads the answer from whichever stream stty does not inherit. A serial console reports a width of 0. */
    private static int width(ProcessBuilder stty) {
        try {
            Process process = stty.start();
            Matcher size = SIZE.matcher(new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8)
                    + new String(process.getErrorStream().readAllBytes(), StandardCharsets.UTF_8));
            return size.matches() ? Integer.parseInt(size.group(1)) : USUAL_WIDTH;
        } catch (IOException missing) {
            return USUAL_WIDTH;
        }
    }
}
