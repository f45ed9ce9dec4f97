package org.flowverifier.controller.cli.internal.measure;

import java.util.HashMap;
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

    /** An option that two methods have is offered once. */
    public static void addTo(CommandSpec command, RequestOption.Command which) {
        all().forEach(option -> option.help()
                .filter(help -> help.commands().contains(which) && command.findOption("--" + option.name()) == null)
                .ifPresent(help -> command.addOption(spec(option.name(), help))));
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

    private static OptionSpec spec(String name, RequestOption.Help help) {
        // Picocli takes a description as a format.
        OptionSpec.Builder option =
                OptionSpec.builder("--" + name).description(help.description().replace("%", "%%"));
        if (help.valueLabel().contains("|")) {
            option.completionCandidates(List.of(help.valueLabel().split("\\|", -1)));
        }
        return help.valueLabel().isEmpty()
                ? option.type(boolean.class).initialValue(false).build()
                : option.type(String.class).paramLabel(help.valueLabel()).build();
    }
}
