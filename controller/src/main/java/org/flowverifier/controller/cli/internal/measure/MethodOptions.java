package org.flowverifier.controller.cli.internal.measure;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.flowverifier.controller.internal.Extensions;
import org.flowverifier.controller.methods.internal.MeasurementMethod;
import org.flowverifier.controller.result.internal.RequestOption;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Adds each method's own options to {@code measure} and {@code analyze}, and reads them back. */
public final class MethodOptions {
    private MethodOptions() {}

    /** An option that two methods have is offered once, with both of their descriptions. */
    public static void addTo(CommandSpec command, RequestOption.Command which) {
        Map<String, RequestOption.Help> offered = new LinkedHashMap<>();
        all().forEach(option -> option.help()
                .filter(help -> help.commands().contains(which) && command.findOption("--" + option.name()) == null)
                .ifPresent(help -> offered.merge(
                        option.name(),
                        help,
                        (first, second) -> new RequestOption.Help(
                                first.valueLabel(),
                                first.description() + " " + second.description(),
                                first.commands()))));
        offered.forEach((name, help) -> command.addOption(spec(name, help.valueLabel(), help.description())));
    }

    /** Each method's options as that method describes them, for a list under its name. */
    public static Map<String, List<OptionSpec>> byMethod(RequestOption.Command which) {
        Map<String, List<OptionSpec>> options = new LinkedHashMap<>();
        for (MeasurementMethod method : Extensions.all(MeasurementMethod.class)) {
            options.put(
                    method.name(),
                    method.options().stream()
                            .flatMap(option -> option.help().stream()
                                    .filter(help -> help.commands().contains(which))
                                    .map(help -> spec(
                                            option.name(), help.valueLabel(), withoutName(method, help.description()))))
                            .toList());
        }
        return options;
    }

    /** The values as they were typed, by name. */
    static Map<String, String> given(CommandSpec command) {
        Map<String, String> given = new HashMap<>();
        all().filter(option -> option.help().isPresent()).forEach(option -> {
            OptionSpec matched = command.commandLine().getParseResult().matchedOption("--" + option.name());
            Object value = matched == null ? null : matched.getValue();
            if (value instanceof String text) {
                given.put(option.name(), text);
            } else if (Boolean.TRUE.equals(value)) {
                given.put(option.name(), "yes");
            }
        });
        return given;
    }

    private static Stream<RequestOption<?>> all() {
        return Extensions.all(MeasurementMethod.class).stream().flatMap(method -> method.options().stream());
    }

    private static String withoutName(MeasurementMethod method, String description) {
        String rest = description.replaceFirst("(?i)^" + method.name().replace('-', '.') + ": (?=.)", "");
        return rest.isEmpty() ? rest : Character.toUpperCase(rest.charAt(0)) + rest.substring(1);
    }

    private static OptionSpec spec(String name, String valueLabel, String description) {
        // Picocli takes a description as a format.
        OptionSpec.Builder option = OptionSpec.builder("--" + name).description(description.replace("%", "%%"));
        if (valueLabel.contains("|")) {
            option.completionCandidates(List.of(valueLabel.split("\\|", -1)));
        }
        return valueLabel.isEmpty()
                ? option.type(boolean.class).initialValue(false).build()
                : option.type(String.class).paramLabel(valueLabel).build();
    }
}
