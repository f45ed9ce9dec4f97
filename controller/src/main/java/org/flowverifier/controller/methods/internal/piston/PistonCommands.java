package org.flowverifier.controller.methods.internal.piston;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.flowverifier.controller.Method;
import org.flowverifier.controller.cli.internal.common.ConfigOption;
import org.flowverifier.controller.cli.internal.common.LogOptions;
import org.flowverifier.controller.cli.internal.common.Output;
import org.flowverifier.controller.cli.internal.common.ToolCommand;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.journal.Journal;
import org.flowverifier.controller.journal.JournalReader;
import org.flowverifier.controller.methods.Methods;
import org.flowverifier.controller.piston.PistonTask;
import org.flowverifier.controller.piston.internal.MultiRunAnalysis;
import org.flowverifier.controller.result.Finding;
import org.flowverifier.controller.result.Request;
import org.flowverifier.controller.result.Result;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "piston", description = "Tools for the piston.", subcommands = PistonCommands.Conductance.class)
final class PistonCommands {
    private static final String SIMULATED = "Use the journal's simulated runs even if it also has real ones.";

    @Command(
            name = "outgassing",
            description = "Piston: empty it, and find its outgassing and the differential gauge's drift.")
    static final class Outgassing extends ToolCommand {
        @Option(names = "--duration", paramLabel = "TIME", description = "How long the pressure rises. Default: 6h.")
        private @Nullable String duration;

        @Override
        protected Request.Text request() {
            // Steel walls outgas mainly hydrogen.
            return Request.Text.of(
                    Method.PISTON.label(), PistonTask.OUTGASSING.label(), "gas", "H2", "duration", duration);
        }
    }

    @Command(name = "dead-volume", description = "Piston: find its dead volume from a triangle wave.")
    static final class DeadVolume extends ToolCommand {
        @Option(names = "--gas", required = true, paramLabel = "GAS", description = "Formula, name or CAS number.")
        private String gas = "";

        @Option(names = "--fill-pressure", paramLabel = "P", description = "Evacuate, and fill to this first.")
        private @Nullable String fillPressure;

        @Option(
                names = "--oil-pressure",
                paramLabel = "P",
                description = "The oil pressure that is set, for calibrate compliance.")
        private @Nullable String oilPressure;

        @Override
        protected Request.Text request() {
            return Request.Text.of(
                    Method.PISTON.label(),
                    PistonTask.DEAD_VOLUME.label(),
                    "gas",
                    gas,
                    "fill-pressure",
                    fillPressure,
                    "oil-pressure",
                    oilPressure);
        }
    }

    @Command(
            name = "compliance",
            description =
                    "Piston: find the bellows' compliance from the stored dead volumes at three oil pressures or more.")
    static final class Compliance implements Callable<Integer> {
        @Option(names = "--simulate", description = SIMULATED)
        private boolean simulated;

        @Mixin
        private ConfigOption configOption;

        @Mixin
        private Output output;

        @Override
        public Integer call() {
            Config config = configOption.read();
            Path directory = config.service().stateDirectory();
            simulated |= new JournalReader(directory).isOnlySimulated();
            Result result = Result.ofTool(
                    Method.PISTON,
                    "compliance",
                    MultiRunAnalysis.compliance(config.with(new JournalReader(directory).calibrations(simulated))),
                    simulated);
            try (var journal = new Journal(directory)) {
                journal.add(result, config.text());
            }
            return output.show(result);
        }
    }

    @Command(name = "conductance", description = "The leak's conductance against pressure, and its low-pressure limit.")
    static final class Conductance implements Callable<Integer> {
        @Parameters(
                arity = "0..1000",
                paramLabel = "LOG",
                description = "Logs of piston runs. Without any, the journal's valid runs of the gas are used.")
        private List<Path> logs = new ArrayList<>();

        @Mixin
        private LogOptions logOptions;

        @Option(names = "--gas", required = true, paramLabel = "GAS", description = "Formula, name or CAS number.")
        private String gas = "";

        @Option(names = "--simulate", description = SIMULATED)
        private boolean simulated;

        @Mixin
        private ConfigOption configOption;

        @Mixin
        private Output output;

        @Override
        public Integer call() {
            Config config = configOption.read();
            config.require(Method.PISTON);
            Request request = Request.Text.of(Method.PISTON.label(), Request.MEASURE, "gas", gas)
                    .parse(config::gases);
            var journal = new JournalReader(config.service().stateDirectory());
            List<Result> runs = logs.isEmpty()
                    ? journal.validResults(Method.PISTON, null, simulated || journal.isOnlySimulated())
                    : logs.stream()
                            .flatMap(log ->
                                    Methods.analyze(logOptions.source(log), config, request)
                                            .toResults(request)
                                            .stream())
                            .toList();
            List<String> rejected = runs.stream()
                    .filter(run -> !run.valid())
                    .map(run -> "A run is left out. " + run.problems().get(0))
                    .toList();
            Finding finding = MultiRunAnalysis.conductance(runs.stream()
                    .filter(run -> run.valid() && request.gas().formula().equals(run.gas()))
                    .toList());
            return output.show(Result.ofTool(
                    Method.PISTON,
                    "conductance",
                    finding.withWarnings(rejected),
                    runs.stream().anyMatch(Result::simulated)));
        }
    }
}
