package org.flowverifier.controller.cli.internal.operate;

import java.util.List;
import java.util.concurrent.Callable;
import org.flowverifier.controller.cli.internal.common.ConfigOption;
import org.flowverifier.controller.cli.internal.common.Interrupts;
import org.flowverifier.controller.cli.internal.common.Output;
import org.flowverifier.controller.cli.internal.common.ProgressPrinter;
import org.flowverifier.controller.result.Request;
import org.flowverifier.metrology.Words;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that move the box by hand. */
public final class MaintenanceCommands {
    private MaintenanceCommands() {}

    /** The options and the output that both commands share. */
    public static final class Order {
        @Option(
                names = "--for",
                paramLabel = "TIME",
                description =
                        "Maintenance ends, and every valve shuts, this long after the last command. Default: 60s; at most 30min.")
        private @Nullable String hold;

        @Mixin
        private ConfigOption config;

        int give(String command, Request.Text text, Output output) {
            try (var interrupts = new Interrupts()) {
                return output.show(config.client()
                        .order(command, text.with("for", hold), new ProgressPrinter(output.progress(), interrupts)));
            }
        }
    }

    @Command(
            name = "valve",
            description = "Open or shut valves by hand, within the interlocks. \"abort\" shuts them all.")
    public static final class ValveCommand implements Callable<Integer> {
        enum Way {
            OPEN,
            SHUT
        }

        @Parameters(index = "0", paramLabel = "open|shut", description = "What to do with the valves.")
        private Way way = Way.SHUT;

        @Parameters(
                index = "1..*",
                arity = "1..*",
                paramLabel = "VALVE",
                description = "A valve's name, such as vacuum.")
        private List<String> names = List.of();

        @Option(
                names = "--gas",
                paramLabel = "GAS",
                description = "The gas that is connected, for a valve that lets it in.")
        private @Nullable String gas;

        @Mixin
        private Order order;

        @Mixin
        private Output output;

        @Override
        public Integer call() {
            return order.give(
                    "valve", Request.Text.ofOptions(Words.label(way), String.join(",", names), "gas", gas), output);
        }
    }

    @Command(name = "jog", description = "Move the piston by hand, with both of its volumes open.")
    public static final class JogCommand implements Callable<Integer> {
        @Parameters(paramLabel = "TURNS", description = "Inward if positive, such as 2 or -0.5; or home.")
        private String turns = "";

        @Mixin
        private Order order;

        @Mixin
        private Output output;

        @Override
        public Integer call() {
            return order.give("jog", Request.Text.ofOptions("turns", turns), output);
        }
    }
}
