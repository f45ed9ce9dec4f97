package org.flowverifier.controller.cli;

import java.util.List;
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

/** Lists the subcommands, with those that the registered methods bring, in the order in which the help shows them. */
final class CommandTree implements CommandLine.IModelTransformer {
    private static final List<Class<?>> BEFORE_THE_METHODS =
            List.of(DemoCommand.class, RunCommand.class, MeasureCommand.class, AnalyzeCommand.class, GasCommand.class);

    private static final List<Class<?>> AFTER_THE_METHODS = List.of(
            CalibrateCommand.class,
            DesignCommand.class,
            RotameterCommand.class,
            HistoryCommand.class,
            ReportCommand.class,
            StatusCommand.class,
            WatchCommand.class,
            SelfTestCommand.class,
            MaintenanceCommands.ValveCommand.class,
            MaintenanceCommands.JogCommand.class,
            AbortCommand.class,
            ResetCommand.class,
            ConfigCommand.class,
            ArchiveCommands.BackupCommand.class,
            ArchiveCommands.BundleCommand.class,
            SafeCommand.class);

    /** Reading every subcommand's options would take longer than {@code status} itself, so this reads only the named one's. */
    static Optional<CommandLine> forOneCommand(String... arguments) {
        Predicate<Class<?>> named = type -> arguments.length > 0 && nameOf(type).equals(arguments[0]);
        return Stream.concat(BEFORE_THE_METHODS.stream(), AFTER_THE_METHODS.stream())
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

    /** Adds every subcommand, for the help, the manual pages and shell completion. */
    @Override
    public CommandSpec transform(CommandSpec command) {
        if (command.parent() == null) {
            BEFORE_THE_METHODS.forEach(type -> add(command, type));
            ofMethods(MeasurementMethod.Subcommands::topLevel).forEach(type -> add(command, type));
            AFTER_THE_METHODS.forEach(type -> add(command, type));
        }
        return command;
    }

    private static void add(CommandSpec parent, Class<?> type) {
        var command = new CommandLine(type);
        if (type == MeasureCommand.class) {
            MethodOptions.addTo(command.getCommandSpec(), RequestOption.Command.MEASURE);
        } else if (type == AnalyzeCommand.class) {
            MethodOptions.addTo(command.getCommandSpec(), RequestOption.Command.ANALYZE);
        } else if (type == CalibrateCommand.class) {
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
