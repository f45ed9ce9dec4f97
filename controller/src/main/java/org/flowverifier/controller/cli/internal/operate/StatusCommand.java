package org.flowverifier.controller.cli.internal.operate;

import java.util.concurrent.Callable;
import org.flowverifier.controller.ServiceException;
import org.flowverifier.controller.cli.internal.common.ConfigOption;
import org.flowverifier.controller.cli.internal.common.ExitCode;
import org.flowverifier.controller.cli.internal.common.Output;
import org.flowverifier.controller.config.ServiceConfig;
import org.flowverifier.controller.service.ControlClient;
import org.flowverifier.controller.service.internal.PackagedService;
import org.flowverifier.controller.service.internal.UnavailableStatus;
import org.flowverifier.metrology.InputException;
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
        ServiceConfig service;
        try {
            service = config.service();
        } catch (InputException refusal) {
            if (!PackagedService.reads(config.file())) {
                throw refusal;
            }
            UnavailableStatus status =
                    UnavailableStatus.withoutConfig(ExitCode.BAD_INPUT).orElseThrow(() -> refusal);
            if (!status.error().contains(String.valueOf(refusal.getMessage()))) {
                // The config has changed since the service failed.
                output.progress().println("flowverifier: " + refusal.getMessage());
            }
            return output.show(status);
        }
        try {
            return output.show(new ControlClient(service.stateDirectory()).status());
        } catch (ServiceException silence) {
            return output.show(UnavailableStatus.of(service, silence, ExitCode.FAULT));
        }
    }
}
