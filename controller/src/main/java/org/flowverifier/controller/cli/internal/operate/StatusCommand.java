package org.flowverifier.controller.cli.internal.operate;

import java.util.concurrent.Callable;
import org.flowverifier.controller.ServiceException;
import org.flowverifier.controller.cli.internal.common.ConfigOption;
import org.flowverifier.controller.cli.internal.common.ExitCode;
import org.flowverifier.controller.cli.internal.common.Output;
import org.flowverifier.controller.config.ServiceConfig;
import org.flowverifier.controller.service.ControlClient;
import org.flowverifier.controller.service.internal.UnavailableStatus;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "status",
        description = "Show the service's health. Exits with 3 if it has a fault or a full disk, or does not answer.")
public final class StatusCommand implements Callable<Integer> {
    @Mixin
    private ConfigOption config;

    @Mixin
    private Output output;

    @Override
    public Integer call() {
        ServiceConfig service = config.service();
        try {
            return output.show(new ControlClient(service.stateDirectory()).status());
        } catch (ServiceException silence) {
            return output.show(UnavailableStatus.of(service, silence, ExitCode.FAULT));
        }
    }
}
