package org.flowverifier.controller.cli;

import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.OptionalInt;
import org.flowverifier.controller.Version;
import org.flowverifier.controller.cli.internal.common.ErrorReporter;
import org.flowverifier.controller.cli.internal.common.ExitCode;
import org.flowverifier.controller.cli.internal.common.Preloading;
import org.flowverifier.controller.cli.internal.measure.AnalyzeCommand;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The {@code flowverifier} command. */
@Command(modelTransformer = CommandTree.class)
public final class Main extends Root {
    private Main() {}

    public static void main(String[] arguments) {
        if (arguments.length > 0 && arguments[0].equals("analyze")) {
            Preloading.start(AnalyzeCommand::preload);
        }
        System.exit(execute(utf8(System.out), utf8(System.err), arguments));
    }

    static int execute(PrintWriter out, PrintWriter err, String... arguments) {
        var errors = new ErrorReporter(out, err, List.of(arguments).contains("--json"));
        List<String> words = TypedWords.withHelpAsOption(List.of(arguments));
        try {
            OptionalInt quick = QuickStatus.run(words, out);
            if (quick.isPresent()) {
                return quick.getAsInt();
            }
            try {
                return run(parse(words).commandSpec().commandLine().setOut(out).setErr(err));
            } catch (CommandLine.ParameterException refusal) {
                var misuse = new Misuse(refusal, words);
                return errors.reportMisuse(misuse.message(), misuse.advice());
            }
        } catch (RuntimeException | Error failure) {
            return errors.report(failure);
        } finally {
            out.flush();
            err.flush();
        }
    }

    /** Reads a command line, and runs nothing. */
    static CommandLine.ParseResult parse(List<String> words) {
        CommandLine root = CommandTree.forOneCommand(words)
                .orElseGet(() -> new CommandLine(new Main()))
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true);
        return root.parseArgs(
                TypedWords.withQuantitiesJoined(words, root.getCommandSpec()).toArray(String[]::new));
    }

    private static int run(CommandLine root) {
        List<CommandLine> path = root.getParseResult().asCommandLineList();
        CommandLine command = path.get(path.size() - 1);
        if (path.stream().noneMatch(CommandLine::isUsageHelpRequested)) {
            return new CommandLine.RunLast().execute(root.getParseResult());
        } else if (!command.getSubcommands().isEmpty()
                && !command.getUnmatchedArguments().isEmpty()) {
            // The user asked about a command that does not exist, and the parser lets that pass.
            throw new CommandLine.UnmatchedArgumentException(command, command.getUnmatchedArguments());
        }
        root.getOut().println(HelpPage.of(command.getCommandSpec()));
        return ExitCode.GOOD;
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
