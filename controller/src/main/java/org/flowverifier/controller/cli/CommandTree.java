package org.flowverifier.controller.cli;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.flowverifier.controller.cli.internal.calculate.DesignCommand;
import org.flowverifier.controller.cli.internal.calculate.GasCommand;
import org.flowverifier.controller.cli.internal.calculate.RotameterCommand;
import org.flowverifier.controller.cli.internal.measure.AnalyzeCommand;
import org.flowverifier.controller.cli.internal.measure.CalibrateCommand;
import org.flowverifier.controller.cli.internal.measure.DemoCommand;
import org.flowverifier.controller.cli.internal.measure.MeasureCommand;
import org.flowverifier.controller.cli.internal.measure.MethodOptions;
import org.flowverifier.controller.cli.internal.operate.AbortCommand;
import org.flowverifier.controller.cli.internal.operate.ConfigCommand;
import org.flowverifier.controller.cli.internal.operate.MaintenanceCommands;
import org.flowverifier.controller.cli.internal.operate.ResetCommand;
import org.flowverifier.controller.cli.internal.operate.RunCommand;
import org.flowverifier.controller.cli.internal.operate.SafeCommand;
import org.flowverifier.controller.cli.internal.operate.SelfTestCommand;
import org.flowverifier.controller.cli.internal.operate.StatusCommand;
import org.flowverifier.controller.cli.internal.operate.WatchCommand;
import org.flowverifier.controller.cli.internal.records.ArchiveCommands;
import org.flowverifier.controller.cli.internal.records.HistoryCommand;
import org.flowverifier.controller.cli.internal.records.ReportCommand;
import org.flowverifier.controller.internal.Extensions;
import org.flowverifier.controller.methods.internal.MeasurementMethod;
import org.flowverifier.controller.result.internal.RequestOption;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Lists the subcommands, with those that the registered methods bring, in the order in which the help shows them. */
final class CommandTree implements CommandLine.IModelTransformer {
    private static final List<Class<?>> MEASURING =
            List.of(DemoCommand.class, MeasureCommand.class, CalibrateCommand.class, AnalyzeCommand.class);

    private static final List<Class<?>> RECORDS = List.of(
            HistoryCommand.class,
            ReportCommand.class,
            ArchiveCommands.BackupCommand.class,
            ArchiveCommands.BundleCommand.class);

    private static final List<Class<?>> OPERATING = List.of(
            StatusCommand.class,
            WatchCommand.class,
            SelfTestCommand.class,
            AbortCommand.class,
            ResetCommand.class,
            MaintenanceCommands.ValveCommand.class,
            MaintenanceCommands.JogCommand.class,
            ConfigCommand.class,
            RunCommand.class,
            SafeCommand.class);

    private static final List<Class<?>> CALCULATING =
            List.of(GasCommand.class, DesignCommand.class, RotameterCommand.class);

    /** Reading every subcommand's options would take longer than {@code status} itself, so this reads only the named one's. */
    static Optional<CommandLine> forOneCommand(List<String> words) {
        Predicate<Class<?>> named = type -> !words.isEmpty() && nameOf(type).equals(words.get(0));
        return Stream.of(OPERATING, MEASURING, RECORDS, CALCULATING)
                .flatMap(List::stream)
                .filter(named)
                .findFirst()
                .or(() -> ofMethods(MeasurementMethod.Subcommands::topLevel)
                        .filter(named)
                        .findFirst())
                .map(type -> {
                    var root = new CommandLine(new Root());
                    add(root.getCommandSpec(), type);
                    return root;
                });
    }

    /** The names of the top-level commands, by their headings in the help. */
    static Map<String, List<String>> groups() {
        Map<String, List<String>> names = new LinkedHashMap<>();
        classes()
                .forEach((heading, types) -> names.put(
                        heading, types.stream().map(CommandTree::nameOf).toList()));
        return names;
    }

    /** The options that each method adds to this command, by the method's name. */
    static Map<String, List<OptionSpec>> optionsOfMethods(CommandSpec command) {
        return sharedCommand(command.userObject().getClass())
                .map(MethodOptions::byMethod)
                .orElse(Map.of());
    }

    /** The words that name a command after the program's own name, such as {@code calibrate mfc}. */
    static String wordsOf(CommandSpec command) {
        return command.qualifiedName().replaceFirst("^\\S+ ?", "");
    }

    /** Adds every subcommand, for the help, the manual pages and shell completion. */
    @Override
    public CommandSpec transform(CommandSpec command) {
        if (command.parent() == null) {
            classes().values().forEach(types -> types.forEach(type -> add(command, type)));
            Examples.addToFooters(command);
        }
        return command;
    }

    private static Map<String, List<Class<?>>> classes() {
        Map<String, List<Class<?>>> groups = new LinkedHashMap<>();
        groups.put("Measure", MEASURING);
        groups.put("Read the records", RECORDS);
        groups.put("Operate the box", OPERATING);
        groups.put(
                "Use one method's tools",
                ofMethods(MeasurementMethod.Subcommands::topLevel).toList());
        groups.put("Calculate", CALCULATING);
        return groups;
    }

    private static Optional<RequestOption.Command> sharedCommand(Class<?> type) {
        if (type == MeasureCommand.class) {
            return Optional.of(RequestOption.Command.MEASURE);
        }
        return type == AnalyzeCommand.class ? Optional.of(RequestOption.Command.ANALYZE) : Optional.empty();
    }

    private static void add(CommandSpec parent, Class<?> type) {
        var command = new CommandLine(type);
        sharedCommand(type).ifPresent(which -> MethodOptions.addTo(command.getCommandSpec(), which));
        if (type == CalibrateCommand.class) {
            ofMethods(MeasurementMethod.Subcommands::calibrate).forEach(command::addSubcommand);
        } else if (type == DesignCommand.class) {
            ofMethods(MeasurementMethod.Subcommands::design).forEach(command::addSubcommand);
        }
        parent.addSubcommand(nameOf(type), command);
    }

    private static Stream<Class<?>> ofMethods(Function<MeasurementMethod.Subcommands, List<Class<?>>> place) {
        return Extensions.all(MeasurementMethod.class).stream()
                .flatMap(method -> place.apply(method.subcommands()).stream());
    }

    private static String nameOf(Class<?> type) {
        return type.getAnnotation(Command.class).name();
    }
}
