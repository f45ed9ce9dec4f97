package org.flowverifier.controller.cli.internal.measure;

import java.util.concurrent.Callable;
import org.flowverifier.controller.cli.internal.common.Output;
import org.flowverifier.controller.cli.internal.common.PlantOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "measure", description = "Make one measurement, by the running service or alone in simulated time.")
public final class MeasureCommand implements Callable<Integer> {
    @Mixin
    private RequestOptions options;

    @Option(
            names = "--duration",
            paramLabel = "TIME",
            description = "The span to fit, such as 20s. Without it the box decides.")
    private @Nullable String duration;

    @Mixin
    private PlantOptions plant;

    @Mixin
    private Output output;

    @Override
    public Integer call() {
        return output.show(plant.run(options.text("duration", duration), output));
    }
}
