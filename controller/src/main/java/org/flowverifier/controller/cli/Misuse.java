package org.flowverifier.controller.cli;

import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flowverifier.controller.internal.Extensions;
import org.flowverifier.controller.methods.internal.MeasurementMethod;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.Words;
import picocli.CommandLine.MissingParameterException;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.OverwrittenOptionException;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Says in the user's terms what is wrong with a command line that the parser refused. */
final class Misuse {
    /** The commands that other tools have under another name. */
    private static final Map<String, String> SYNONYMS = Map.of(
            "version", "--version",
            "start", "run",
            "stop", "abort",
            "cancel", "abort",
            "list", "history",
            "log", "history",
            "results", "history",
            "certificate", "report",
            "verify", "measure",
            "monitor", "watch");

    private final ParameterException refusal;
    private final CommandSpec command;
    private final List<String> typed;

    Misuse(ParameterException refusal, List<String> typed) {
        this.refusal = refusal;
        this.typed = typed;
        command = refusal.getCommandLine().getCommandSpec();
    }

    String message() {
        Optional<String> typeset =
                typed.stream().filter(word -> word.matches("[–—][a-z-]+")).findFirst();
        if (typeset.isPresent()) {
            return Words.quote(typeset.get()) + " begins with a long dash, as a word processor makes it. Type --"
                    + typeset.get().replaceFirst("^[–—-]+", "") + " with two hyphens.";
        }
        // A misspelt option is the cause of most other complaints, such as that a required one is missing.
        List<String> unmatched = refusal instanceof UnmatchedArgumentException stray
                ? stray.getUnmatched()
                : refusal.getCommandLine().getUnmatchedArguments();
        if (!unmatched.isEmpty() && !command.subcommands().isEmpty()) {
            return isOption(unmatched.get(0))
                    ? optionBeforeCommand(unmatched.get(0))
                    : unknownCommand(unmatched.get(0));
        }
        Optional<String> option = unmatched.stream().filter(Misuse::isOption).findFirst();
        if (option.isPresent()) {
            return unknownOption(option.get().replaceFirst("(?s)=.*", ""));
        } else if (refusal instanceof MissingParameterException missing) {
            return missing(missing.getMissing());
        } else if (refusal instanceof OverwrittenOptionException twice) {
            return nameOf(twice.getOverwritten()) + " is given twice. Give it once.";
        } else if (refusal.getArgSpec() != null && refusal.getValue() != null) {
            return badValue(refusal.getArgSpec(), refusal.getValue());
        } else if (!unmatched.isEmpty()) {
            return strayWord(unmatched.get(0));
        } else if (!command.subcommands().isEmpty()) {
            return "A command is needed" + (command.parent() == null ? "." : " after " + words() + ".");
        }
        return "The words after " + words() + " do not fit together. The usage is: " + HelpPage.usage(command);
    }

    /** What to show below the message. */
    String advice() {
        if (!command.subcommands().isEmpty() && typed.size() == depth()) {
            return "\n" + HelpPage.of(command);
        }
        return (command.subcommands().isEmpty()
                        ? Examples.first(command)
                                .map(example -> "For example: " + example + "\n")
                                .orElse("")
                        : "")
                + (command.subcommands().isEmpty() ? "For all options: " : "For all commands: ")
                + ("flowverifier help " + words()).strip();
    }

    private String unknownCommand(String word) {
        String known = command.parent() == null ? "a command" : "a command of " + words();
        List<String> near = command.parent() == null && SYNONYMS.containsKey(word)
                ? List.of(SYNONYMS.get(word))
                : command.subcommands().containsKey(word) ? List.of() : elsewhere(word);
        if (near.isEmpty()) {
            near = near(word, command.subcommands().keySet());
        }
        return Words.quote(word) + " is not " + known + "."
                + (near.isEmpty() && command.parent() != null
                        ? " It has: " + String.join(", ", command.subcommands().keySet()) + "."
                        : didYouMean(near));
    }

    /** The commands one level further down that have this name, such as calibrate mfc for mfc. */
    private List<String> elsewhere(String word) {
        if (command.parent() == null
                && Extensions.names(MeasurementMethod.class).contains(word)) {
            return List.of("measure " + word);
        }
        return command.subcommands().entrySet().stream()
                .filter(below -> below.getValue().getSubcommands().containsKey(word))
                .map(below -> below.getKey() + " " + word)
                .toList();
    }

    private String optionBeforeCommand(String option) {
        List<String> near = near(option, command.optionsMap().keySet());
        return near.isEmpty()
                ? "A command must come first, and " + Words.quote(option) + " after it."
                : Words.quote(option) + " is not an option." + didYouMean(near);
    }

    private String unknownOption(String option) {
        return words() + " has no option " + Words.quote(option) + "."
                + didYouMean(near(
                        option.replaceFirst("^-+", "--"),
                        command.options().stream().map(OptionSpec::longestName).toList()));
    }

    private String strayWord(String word) {
        String name = "--" + word.replaceFirst("(?s)=.*", "");
        return words() + " does not expect " + Words.quote(word) + "."
                + (command.optionsMap().containsKey(name)
                        ? didYouMean(List.of(name))
                        : word.equals("help")
                                ? didYouMean(List.of("--help"))
                                : " If it is part of a value that has a space, put that value in quotes.");
    }

    private String missing(List<ArgSpec> missing) {
        ArgSpec first = missing.get(0);
        String described = HelpPage.description(first);
        if (first instanceof OptionSpec option && typed.stream().anyMatch(word -> word.equals(option.longestName()))) {
            return (option.longestName() + " needs a value. " + described).strip();
        }
        List<String> names = missing.stream().map(Misuse::nameOf).toList();
        return names.size() > 1
                ? words() + " needs " + String.join(" and ", names) + "."
                : (words() + " needs " + names.get(0) + ". " + described).strip();
    }

    private String badValue(ArgSpec argument, String value) {
        String place =
                argument instanceof OptionSpec || !argument.paramLabel().contains("|") ? nameOf(argument) + ": " : "";
        if (refusal.getCause() instanceof InputException reason) {
            return place + reason.getMessage();
        } else if (argument.arity().max() == 0) {
            return nameOf(argument) + " takes no value. Give it alone, or leave it out.";
        }
        Class<?> type = argument.auxiliaryTypes()[0];
        String wanted;
        if (type.isEnum()) {
            wanted = Stream.of(type.getEnumConstants())
                    .map(constant -> Words.label((Enum<?>) constant))
                    .collect(Collectors.joining(" or "));
        } else if (Set.of(int.class, Integer.class, long.class, Long.class).contains(type)) {
            if (value.matches("[+-]?\\d+")) {
                return place + Words.quote(value) + " is too large.";
            }
            wanted = "a whole number";
        } else if (type == double.class || type == Double.class) {
            wanted = "a plain number, such as 2.5";
        } else {
            wanted = type == Path.class ? "a file name that this system allows" : "a value that it takes";
        }
        return place + Words.quote(value) + " is not " + wanted + ".";
    }

    private String words() {
        return CommandTree.wordsOf(command);
    }

    private int depth() {
        return command.qualifiedName().split(" ", -1).length - 1;
    }

    /** The names that begin with the typed one, or else the ones that are spelt most like it. */
    private static List<String> near(String word, Collection<String> names) {
        List<String> longer = names.stream()
                .filter(name -> word.replace("-", "").length() > 1 && name.startsWith(word))
                .toList();
        return longer.isEmpty() ? Words.nearest(word, names) : longer;
    }

    private static String didYouMean(List<String> near) {
        return near.isEmpty() ? "" : " Did you mean " + String.join(" or ", near) + "?";
    }

    private static boolean isOption(String word) {
        return word.matches("(?s)-+[^\\d.-].*");
    }

    private static String nameOf(ArgSpec argument) {
        return argument instanceof OptionSpec option
                ? option.longestName()
                : argument.paramLabel().replace("|", " or ");
    }
}
