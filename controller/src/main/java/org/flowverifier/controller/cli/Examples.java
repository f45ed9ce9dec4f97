package org.flowverifier.controller.cli;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.flowverifier.metrology.Words;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;

/**
 * The examples of each command. They are in {@code examples.txt}, under the command's words in square brackets. A command
 * that is not there gives its own as the {@code footer} of its annotation. A line is a command, or a comment after #.
 */
final class Examples {
    private static final List<String> LINES = read();

    private Examples() {}

    static List<String> of(CommandSpec command) {
        List<String> listed = LINES.stream()
                .dropWhile(line -> !line.equals("[" + CommandTree.wordsOf(command) + "]"))
                .skip(1)
                .takeWhile(line -> !line.isEmpty())
                .toList();
        Command annotation = command.userObject().getClass().getAnnotation(Command.class);
        return !listed.isEmpty() || annotation == null
                ? listed
                : Stream.of(annotation.footer()).map(Words::format).toList();
    }

    static Optional<String> first(CommandSpec command) {
        return of(command).stream().filter(line -> !isComment(line)).findFirst();
    }

    static boolean isComment(String line) {
        return line.startsWith("#");
    }

    /** Puts the examples into the footers of a command and its subcommands, from which the manual pages are made. */
    static void addToFooters(CommandSpec command) {
        Stream<String> lines = of(command).stream().map(line -> "  " + line.replace("%", "%%"));
        command.usageMessage()
                .footerHeading("%nExamples%n")
                .footer(Stream.concat(lines, Stream.of("", HelpPage.EXIT_CODES)).toArray(String[]::new));
        command.subcommands().values().forEach(below -> addToFooters(below.getCommandSpec()));
    }

    private static List<String> read() {
        try (InputStream file = Objects.requireNonNull(Examples.class.getResourceAsStream("examples.txt"))) {
            return new String(file.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .toList();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
