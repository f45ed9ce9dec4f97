package org.flowverifier.controller.cli;

import java.lang.reflect.Member;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flowverifier.controller.cli.internal.text.Table;
import org.flowverifier.metrology.Words;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/**
 * A command's {@code --help}. Picocli's own layout cannot show one option in two groups, and it breaks lines at the hyphens
 * within an option's name.
 */
final class HelpPage {
    static final String EXIT_CODES =
            "Exit codes: 0 good; 1 measured, but invalid or not a pass; 2 bad usage, config or input; 3 service or hardware fault.";

    private static final int WIDTH = 80;

    /** A longer label gets a line of its own. */
    private static final int WIDEST_LABEL = 22;

    private static final String NO_BREAK = "\u00A0";
    private static final String OPTIONS = "Options";
    private static final String GENERAL = "General options";
    private static final Set<String> GENERAL_NAMES = Set.of("--config", "--json", "--help", "--version");

    /** The options of these mixins have a heading of their own. */
    private static final Map<String, String> MIXIN_HEADINGS = Map.of(
            "LogOptions", "To read a log",
            "AssumedRig", "For rate-of-rise without a config",
            "PlantOptions", "To run without the service");

    private final CommandSpec command;
    private final List<String> lines = new ArrayList<>();

    private HelpPage(CommandSpec command) {
        this.command = command;
    }

    static String of(CommandSpec command) {
        return new HelpPage(command).write();
    }

    /** Such as {@code flowverifier calibrate mfc NAME [OPTIONS]}. */
    static String usage(CommandSpec command) {
        if (command.usageMessage().customSynopsis().length > 0) {
            return String.join(" ", command.usageMessage().customSynopsis());
        }
        List<String> words = new ArrayList<>(List.of(command.qualifiedName()));
        if (!command.subcommands().isEmpty()) {
            words.add("COMMAND");
        }
        for (PositionalParamSpec argument : command.positionalParameters()) {
            String label = argument.paramLabel() + (argument.isMultiValue() ? "..." : "");
            words.add(argument.arity().min() == 0 ? "[" + label + "]" : label);
        }
        command.options().stream().filter(OptionSpec::required).forEach(option -> words.add(label(option)));
        words.add("[OPTIONS]");
        return String.join(" ", words);
    }

    /** An argument's description, with its default where the command asks for that. */
    static String description(ArgSpec argument) {
        String text = String.join(" ", argument.description());
        CommandSpec owner = argument.command();
        if (owner == null
                || !owner.usageMessage().showDefaultValues()
                || argument.arity().max() == 0
                || text.contains("efault")) {
            return text;
        }
        String value = Objects.toString(Objects.requireNonNullElse(
                argument.defaultValue(), Objects.requireNonNullElse(argument.initialValue(), "")));
        return value.isEmpty() ? text : text + " Default: " + value + ".";
    }

    private String write() {
        lines.add(Table.hang("", summary(command), WIDTH));
        lines.add("");
        lines.add(Table.hang("Usage: ", usage(command), WIDTH));
        commands();
        Map<String, List<Map.Entry<String, String>>> groups = argumentGroups();
        int labelWidth =
                labelWidth(groups.values().stream().flatMap(List::stream).map(Map.Entry::getKey));
        groups.forEach((heading, rows) -> {
            heading(heading);
            rows.forEach(row -> row(row.getKey(), row.getValue(), labelWidth));
        });
        examples();
        lines.add("");
        lines.add(Table.hang("", EXIT_CODES, WIDTH));
        return String.join("\n", lines);
    }

    private void commands() {
        Map<String, CommandLine> below = command.subcommands();
        if (below.isEmpty()) {
            return;
        }
        heading("Commands");
        int labelWidth = labelWidth(below.keySet().stream());
        boolean top = command.parent() == null;
        Map<String, List<String>> groups = top ? CommandTree.groups() : Map.of("", List.copyOf(below.keySet()));
        groups.forEach((title, names) -> {
            if (top) {
                lines.addAll(List.of("", " " + title));
            }
            for (String name : names) {
                String text = summary(Objects.requireNonNull(below.get(name)).getCommandSpec());
                row(name, top ? text.replaceFirst("(?<=\\.) .*", "") : text, labelWidth);
            }
        });
    }

    private Map<String, List<Map.Entry<String, String>>> argumentGroups() {
        Map<String, List<Map.Entry<String, String>>> groups = new LinkedHashMap<>();
        BiConsumer<String, ArgSpec> add =
                (heading, argument) -> groups.computeIfAbsent(heading, unused -> new ArrayList<>())
                        .add(Map.entry(label(argument), description(argument)));
        command.positionalParameters().forEach(argument -> add.accept("Arguments", argument));
        Map<String, List<OptionSpec>> ofMethods = CommandTree.optionsOfMethods(command);
        Set<String> methodNames = ofMethods.values().stream()
                .flatMap(List::stream)
                .map(OptionSpec::longestName)
                .collect(Collectors.toSet());
        Map<String, List<OptionSpec>> others = command.options().stream()
                .filter(option -> !option.hidden() && !methodNames.contains(option.longestName()))
                .collect(Collectors.groupingBy(this::headingOf, LinkedHashMap::new, Collectors.toList()));
        others.getOrDefault(OPTIONS, List.of()).forEach(option -> add.accept(OPTIONS, option));
        ofMethods.forEach((method, options) -> options.forEach(option -> add.accept("For " + method, option)));
        others.forEach((heading, options) -> {
            if (!heading.equals(OPTIONS) && !heading.equals(GENERAL)) {
                options.forEach(option -> add.accept(heading, option));
            }
        });
        others.getOrDefault(GENERAL, List.of()).forEach(option -> add.accept(GENERAL, option));
        return groups;
    }

    private String headingOf(OptionSpec option) {
        if (GENERAL_NAMES.contains(option.longestName())) {
            return GENERAL;
        }
        return option.userObject() instanceof Member field
                ? MIXIN_HEADINGS.getOrDefault(field.getDeclaringClass().getSimpleName(), OPTIONS)
                : OPTIONS;
    }

    private void examples() {
        List<String> examples = Examples.of(command);
        if (!examples.isEmpty()) {
            heading("Examples");
        }
        for (String line : examples) {
            String text = "  " + (Examples.isComment(line) ? "" : "$ ") + line;
            while (text.length() > WIDTH && text.lastIndexOf(" --", WIDTH - 2) > WIDEST_LABEL) {
                int end = text.lastIndexOf(" --", WIDTH - 2);
                lines.add(text.substring(0, end) + " \\");
                text = "     " + text.substring(end);
            }
            lines.add(text);
        }
    }

    private void heading(String text) {
        lines.addAll(List.of("", text + ":"));
    }

    private void row(String label, String text, int labelWidth) {
        String margin = "  " + label + " ".repeat(Math.max(0, labelWidth - label.length())) + "  ";
        if (label.length() > labelWidth) {
            lines.add("  " + label);
            margin = " ".repeat(labelWidth + 4);
        }
        // No line ends between a number and its unit, or before a default's value.
        String bound = text.replaceAll("(?<=\\d) (?=°C|K\\b|kPa|%)|(?<=Default:) ", NO_BREAK);
        lines.add(Table.hang(margin, bound, WIDTH).replace(NO_BREAK, " "));
    }

    private static int labelWidth(Stream<String> labels) {
        return labels.mapToInt(String::length)
                .filter(length -> length <= WIDEST_LABEL)
                .max()
                .orElse(WIDEST_LABEL);
    }

    private static String label(ArgSpec argument) {
        return argument instanceof OptionSpec option
                ? String.join(", ", option.names()) + (option.arity().max() == 0 ? "" : " " + option.paramLabel())
                : argument.paramLabel();
    }

    /** Picocli takes a command's description as a format. */
    private static String summary(CommandSpec command) {
        return Words.format(String.join(" ", command.usageMessage().description()));
    }
}
