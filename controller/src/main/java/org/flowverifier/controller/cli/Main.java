package org.flowverifier.controller.cli;

import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.flowverifier.controller.Version;
import org.flowverifier.controller.cli.internal.common.ErrorReporter;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The {@code flowverifier} command. */
@Command(modelTransformer = CommandTree.class)
public final class Main extends Root {
    private Main() {}

    public static void main(String[] arguments) {
        System.exit(execute(utf8(System.out), utf8(System.err), arguments));
    }

    static int execute(PrintWriter out, PrintWriter err, String... arguments) {
        var errors = new ErrorReporter(out, err, List.of(arguments).contains("--json"));
        try {
            return CommandTree.forOneCommand(arguments)
                    .orElseGet(() -> new CommandLine(new Main()))
                    .setOut(out)
                    .setErr(err)
                    .setExpandAtFiles(false)
                    .setCaseInsensitiveEnumValuesAllowed(true)
                    .setParameterExceptionHandler((misuse, unused) -> errors.report(misuse))
                    .setExecutionExceptionHandler((failure, command, parsed) -> errors.report(failure))
                    .execute(arguments);
        } catch (Error failure) {
            return errors.report(failure);
        } finally {
            out.flush();
            err.flush();
        }
    }

    private static PrintWriter utf8(PrintStream stream) {
        return new PrintWriter(stream, true, StandardCharsets.UTF_8);
    }

    static final class VersionLine implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"flowverifier " + Version.NUMBER};
        }
    }
}
