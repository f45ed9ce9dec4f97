package org.flowverifier.controller.cli.internal.common;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.FileSystemException;
import java.nio.file.InvalidPathException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.flowverifier.controller.Json;
import org.flowverifier.controller.ServiceException;
import org.flowverifier.controller.TextFiles;
import org.flowverifier.controller.cli.internal.text.Printable;
import org.flowverifier.controller.internal.Bugs;
import org.flowverifier.controller.loop.FaultException;
import org.flowverifier.drivers.HardwareException;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.Words;

/** Turns a failure into one message in plain words, and an exit code. */
public record ErrorReporter(PrintWriter out, PrintWriter err, boolean json) {
    private static final int DEEPEST_CAUSE = 20;

    /** What standard output holds after an error, with {@code --json}. */
    public record Document(int schema, String error, int exitCode) {}

    /** Reports a command line that could not be parsed. The advice is for a person, and is not in the JSON. */
    public int reportMisuse(String message, String advice) {
        int code = say(message, ExitCode.BAD_INPUT);
        err.println(advice);
        return code;
    }

    /** The parser, a thread and a class's initialization each wrap a failure, so its causes are searched too. */
    public int report(Throwable failure) {
        List<Throwable> causes = Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .limit(DEEPEST_CAUSE)
                .toList();
        for (Throwable cause : causes) {
            if (cause instanceof InputException) {
                return say(String.valueOf(cause.getMessage()), ExitCode.BAD_INPUT);
            } else if (cause instanceof ServiceException
                    || cause instanceof HardwareException
                    || cause instanceof FaultException) {
                return say(String.valueOf(cause.getMessage()), ExitCode.FAULT);
            } else if (cause instanceof InvalidPathException path) {
                return say(
                        Words.quote(path.getInput()) + " is not a file name that this system allows. Choose another.",
                        ExitCode.BAD_INPUT);
            }
        }
        boolean debugging = "DEBUG".equalsIgnoreCase(System.getenv("FLOWVERIFIER_LOG"));
        if (debugging) {
            failure.printStackTrace(err);
        }
        return say(
                causes.stream()
                                .flatMap(cause -> explanation(cause).stream())
                                .findFirst()
                                .orElseGet(
                                        () -> Bugs.describe(causes.get(causes.size() - 1), "the command and its files"))
                        + (debugging ? "" : " To see the details, repeat the command with FLOWVERIFIER_LOG=DEBUG."),
                ExitCode.FAULT);
    }

    /** The failures that come from the machine or the installation, and not from a mistake in the program. */
    private static Optional<String> explanation(Throwable cause) {
        if (cause instanceof OutOfMemoryError) {
            return Optional.of("The command ran out of memory. Give it a smaller file, or a shorter span.");
        } else if (cause instanceof UnsatisfiedLinkError) {
            return Optional.of(
                    "A native library cannot be loaded. Check that the folder for temporary files has room, and is not mounted noexec.");
        } else if (cause instanceof ServiceConfigurationError) {
            Matcher name = Pattern.compile("(?:[Pp]rovider(?:-class name:)?|: class) ([\\w.$]+)")
                    .matcher(String.valueOf(cause.getMessage()));
            return Optional.of((name.find() ? "The extension " + name.group(1) : "An extension")
                    + " cannot be loaded. Install flowverifier again, or correct its line in the list of extensions.");
        } else if (cause instanceof LinkageError && !(cause instanceof ExceptionInInitializerError)) {
            return Optional.of(
                    "A part of the program is missing or damaged, or was replaced while it ran. Install flowverifier again.");
        } else if (cause instanceof IOException failure) {
            String file = failure instanceof FileSystemException named && named.getFile() != null
                    ? named.getFile()
                    : "a file";
            String reason = failure instanceof FileSystemException named && named.getReason() != null
                    ? named.getReason()
                    : TextFiles.reason(failure);
            return Optional.of(
                    "Cannot read or write " + file + ": " + reason + ". Check it, and the disk's free space.");
        }
        return Optional.empty();
    }

    private int say(String message, int exitCode) {
        err.println("flowverifier: " + Printable.lines(message));
        if (json) {
            out.println(Printable.json(Json.write(new Document(Json.SCHEMA, message, exitCode))));
        }
        return exitCode;
    }
}
