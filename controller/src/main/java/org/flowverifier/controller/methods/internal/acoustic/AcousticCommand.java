package org.flowverifier.controller.methods.internal.acoustic;

import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.BiFunction;
import org.flowverifier.controller.Method;
import org.flowverifier.controller.acoustic.SoundFiles;
import org.flowverifier.controller.acoustic.internal.AcousticTask;
import org.flowverifier.controller.cli.internal.common.LogOptions;
import org.flowverifier.controller.cli.internal.common.Output;
import org.flowverifier.controller.cli.internal.common.PlantOptions;
import org.flowverifier.controller.cli.internal.common.ToolCommand;
import org.flowverifier.controller.logs.LogSource;
import org.flowverifier.controller.result.Finding;
import org.flowverifier.controller.result.Request;
import org.flowverifier.controller.result.Result;
import org.flowverifier.metrology.units.Dimension;
import org.flowverifier.metrology.units.Quantity;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "acoustic",
        description = "Tools for the acoustic tank.",
        subcommands = {
            AcousticCommand.ScanCommand.class,
            AcousticCommand.RingDownCommand.class,
            AcousticCommand.LeakTestCommand.class
        })
final class AcousticCommand {
    /** Fits a resonance, live or from a file. */
    abstract static class ResonanceCommand implements Callable<Integer> {
        @Parameters(
                arity = "0..1",
                paramLabel = "FILE",
                description = "A CSV or WAV file. Without one, the tank is measured.")
        private @Nullable Path file;

        @Option(
                names = "--near",
                paramLabel = "FREQUENCY",
                description = "In a file, look within 3 %% of this frequency instead of at the strongest tone.")
        private @Nullable String near;

        @Mixin
        private LogOptions logOptions;

        @Mixin
        private TankOptions tank;

        @Mixin
        private PlantOptions plant;

        @Mixin
        private Output output;

        int run(AcousticTask task, BiFunction<LogSource, Optional<Double>, Finding> reader) {
            if (file == null) {
                return output.show(plant.run(tank.text(task, null), output));
            }
            plant.requireNoPlant();
            Finding finding = reader.apply(
                    logOptions.source(file),
                    Request.option(
                            "--near",
                            near,
                            text -> Quantity.parse(text, Dimension.FREQUENCY).within("1 Hz", "100 kHz")));
            return output.show(Result.ofTool(Method.ACOUSTIC, task.label(), finding, false));
        }
    }

    @Command(name = "scan", description = "Fit f_N, g and Q to a mode's frequency response.")
    static final class ScanCommand extends ResonanceCommand {
        @Override
        public Integer call() {
            return run(AcousticTask.SCAN, SoundFiles::scan);
        }
    }

    @Command(name = "ringdown", description = "Fit f_N, g and Q to a mode's free decay.")
    static final class RingDownCommand extends ResonanceCommand {
        @Override
        public Integer call() {
            return run(AcousticTask.RINGDOWN, SoundFiles::ringDown);
        }
    }

    @Command(name = "leak-test", description = "Follow the mass in the shut tank, whatever its temperature does.")
    static final class LeakTestCommand extends ToolCommand {
        @Option(names = "--duration", paramLabel = "TIME", description = "Default: 5min.")
        private @Nullable String duration;

        @Mixin
        private TankOptions tank;

        @Override
        protected Request.Text request() {
            return tank.text(AcousticTask.LEAK_TEST, duration);
        }
    }
}
