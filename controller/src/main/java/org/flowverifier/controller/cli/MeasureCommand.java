package org.flowverifier.controller.cli;

import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "measure", description = "Make one measurement, by the running service or alone in simulated time.")
final class MeasureCommand implements Callable<Integer> {
    @Mixin
    private RequestOptions options;

    @Option(
            names = "--duration",
            paramLabel = "TIME",
            description = "The span to fit, such as 20s. Without it the box decides.")
    private @Nullable String duration;

    @Option(
            names = "--target-uncertainty",
            paramLabel = "SHARE",
            description =
                    "Rate of rise: the expanded uncertainty to reach, such as 0.05%%. The box chooses the pressures, the time and the number of fills. Default: 0.06%%, or near the best that the rig can do.")
    private @Nullable String targetUncertainty;

    @Option(names = "--fill-pressure", paramLabel = "P", description = "Piston: evacuate, and fill to this first.")
    private @Nullable String fillPressure;

    @Option(
            names = "--target-flow",
            paramLabel = "FLOW",
            description = "Piston: evacuate, and fill to the pressure that gives this.")
    private @Nullable String targetFlow;

    @Option(names = "--repeats", paramLabel = "N", description = "Piston: the number of strokes. Default: 1.")
    private @Nullable String repeats;

    @Mixin
    private PlantOptions plant;

    @Mixin
    private Output output;

    @Override
    public Integer call() {
        return output.show(plant.run(
                options.text(
                        "duration",
                        duration,
                        "target-uncertainty",
                        targetUncertainty,
                        "fill-pressure",
                        fillPressure,
                        "target-flow",
                        targetFlow,
                        "repeats",
                        repeats),
                output));
    }
}
