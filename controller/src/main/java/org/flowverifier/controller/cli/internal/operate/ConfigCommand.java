package org.flowverifier.controller.cli.internal.operate;

import java.util.concurrent.Callable;
import org.flowverifier.controller.cli.internal.common.ConfigOption;
import org.flowverifier.controller.cli.internal.common.Output;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.result.Details;
import org.flowverifier.controller.service.Service;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "config", description = "Work with the config file.", subcommands = ConfigCommand.CheckCommand.class)
public final class ConfigCommand {
    private ConfigCommand() {}

    @Command(
            name = "check",
            description = "Read the config and the files that it names, as the service would. Nothing moves.")
    static final class CheckCommand implements Callable<Integer> {
        @Mixin
        private ConfigOption configOption;

        @Mixin
        private Output output;

        @Override
        public Integer call() {
            Config config = configOption.read();
            String broker = Service.check(config);
            return output.show(
                    configOption.file() + " is valid",
                    new Details()
                            .put("id", config.service().id())
                            .put("method", config.rig().methodName())
                            .put(
                                    "state_directory",
                                    config.service().stateDirectory().toString())
                            .put("broker", broker)
                            .put("commands_over_mqtt", config.mqtt().commands())
                            .put("max_pressure_Pa", config.rig().maxPressurePa())
                            .put(
                                    "gauge_full_scale_Pa",
                                    config.gauge().calibration().fullScalePa())
                            .put("mfcs", config.mfcs().size()),
                    config.rig().warnings());
        }
    }
}
