package org.flowverifier.controller.methods.internal.acoustic;

import org.flowverifier.controller.Method;
import org.flowverifier.controller.acoustic.internal.AcousticTask;
import org.flowverifier.controller.result.Request;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that the acoustic tools share. */
final class TankOptions {
    @Option(names = "--gas", paramLabel = "GAS", description = "The gas in the tank.")
    private @Nullable String gas;

    @Option(
            names = "--mode",
            paramLabel = "N",
            description = "The mode's index. Live, the default is the config's first.")
    private @Nullable String mode;

    Request.Text text(AcousticTask task, @Nullable String duration) {
        return Request.Text.of(Method.ACOUSTIC.label(), task.label(), "gas", gas, "mode", mode, "duration", duration);
    }
}
