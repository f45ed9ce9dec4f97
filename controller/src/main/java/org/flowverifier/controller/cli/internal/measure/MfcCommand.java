package org.flowverifier.controller.cli.internal.measure;

import java.util.concurrent.Callable;
import org.flowverifier.controller.Method;
import org.flowverifier.controller.cli.internal.common.ConfigOption;
import org.flowverifier.controller.cli.internal.common.Interrupts;
import org.flowverifier.controller.cli.internal.common.Output;
import org.flowverifier.controller.cli.internal.common.ProgressPrinter;
import org.flowverifier.controller.mfc.MfcCalibration;
import org.flowverifier.controller.result.Request;
import org.flowverifier.controller.result.Result;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "mfc", description = "Run a configured MFC up and down its range, by the running service.")
public final class MfcCommand implements Callable<Integer> {
    @Parameters(paramLabel = "NAME", description = "Its name in the config.")
    private String name = "";

    @Option(
            names = "--setpoints",
            paramLabel = "LIST",
            description = "In percent of full scale. Default: 10,25,50,75,100.")
    private @Nullable String setpoints;

    @Option(names = "--repeats", paramLabel = "N", description = "Default: 2.")
    private @Nullable String repeats;

    @Mixin
    private ConfigOption config;

    @Mixin
    private Output output;

    @Override
    public Integer call() {
        Request.Text request = Request.Text.of(
                Method.RATE_OF_RISE.label(),
                MfcCalibration.TASK,
                "mfc",
                name,
                "setpoints",
                setpoints,
                "repeats",
                repeats);
        Result result;
        try (var interrupts = new Interrupts();
                var progress = new ProgressPrinter(output.progress(), interrupts)) {
            result = config.client().measure(request, progress);
        }
        return output.show(result);
    }
}
