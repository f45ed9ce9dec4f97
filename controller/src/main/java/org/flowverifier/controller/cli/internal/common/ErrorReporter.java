package org.flowverifier.controller.cli.internal.common;

import java.io.PrintWriter;
import org.flowverifier.controller.Json;
import org.flowverifier.controller.ServiceException;
import org.flowverifier.drivers.HardwareException;
import org.flowverifier.metrology.InputException;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;

/** Turns a failure into one message and an exit code, never a stack trace. */
public record ErrorReporter(PrintWriter out, PrintWriter err, boolean json) {
    /** What standard output holds after an error, with {@code --json}. */
    public record Document(int schema, String error, int exitCode) {}

    public int report(Throwable failure) {
        if (failure instanceof ParameterException misuse) {
            CommandLine command = misuse.getCommandLine();
            int code = say(String.valueOf(misuse.getMessage()), ExitCode.BAD_INPUT);
            if (!CommandLine.UnmatchedArgumentException.printSuggestions(misuse, err)) {
                err.print(
                        command.getSubcommands().isEmpty()
                                ? "Usage: " + command.getHelp().synopsis("Usage: ".length())
                                : command.getUsageMessage());
            }
            return code;
        } else if (failure instanceof InputException) {
            return say(String.valueOf(failure.getMessage()), ExitCode.BAD_INPUT);
        } else if (failure instanceof ServiceException || failure instanceof HardwareException) {
            return say(String.valueOf(failure.getMessage()), ExitCode.FAULT);
        }
        return say(
                "The software failed: " + failure + ". Please report this, with the command and its files.",
                ExitCode.FAULT);
    }

    private int say(String message, int exitCode) {
        err.println("flowverifier: " + message);
        if (json) {
            out.println(Json.write(new Document(Json.SCHEMA, message, exitCode)));
        }
        return exitCode;
    }
}
