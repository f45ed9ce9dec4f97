package org.flowverifier.controller.cli.internal.operate;

import java.util.concurrent.Callable;
import org.flowverifier.controller.cli.internal.common.ConfigOption;
import org.flowverifier.controller.cli.internal.common.Output;
import org.flowverifier.controller.service.ControlClient;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "reset", description = "Clear a latched fault, and start the sensors and the watchdog afresh.")
public final class ResetCommand implements Callable<Integer> {
    @Option(
            names = "--accept-lost-calibrations",
            description = "After the journal and its calibrations were lost: go on with the config's values.")
    private boolean acceptLostCalibrations;

    @Mixin
    private ConfigOption config;

    @Mixin
    private Output output;

    @Override
    public Integer call() {
        ControlClient client = config.client();
        return output.show(acceptLostCalibrations ? client.resetAcceptingLostCalibrations() : client.reset());
    }
}
