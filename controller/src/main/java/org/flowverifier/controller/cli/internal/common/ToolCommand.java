package org.flowverifier.controller.cli.internal.common;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.flowverifier.controller.methods.Methods;
import org.flowverifier.controller.result.Request;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** A tool that makes a live run, or reads the log of one. */
public abstract class ToolCommand implements Callable<Integer> {
    @Parameters(
            arity = "0..1",
            paramLabel = "LOG",
            description = "A log to read, which stores nothing. Without one, the rig is measured.")
    private @Nullable Path log;

    @Mixin
    private LogOptions logOptions;

    @Mixin
    public PlantOptions plant;

    @Mixin
    protected Output output;

    protected abstract Request.Text request();

    @Override
    public Integer call() {
        if (log == null) {
            return output.show(plant.run(request(), output));
        }
        plant.requireNoPlant();
        Request request = plant.parse(request());
        return output.show(
                Methods.analyze(logOptions.source(log), plant.config(), request).toResults(request));
    }
}
