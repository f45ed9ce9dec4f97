package org.flowverifier.controller.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.net.StandardProtocolFamily;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.flowverifier.controller.cli.internal.common.ConfigOption;
import org.flowverifier.controller.cli.internal.common.ExitCode;
import org.flowverifier.controller.cli.internal.common.Output;
import org.flowverifier.controller.cli.internal.common.Preloading;
import org.flowverifier.controller.cli.internal.text.Printable;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.service.ControlClient;
import org.flowverifier.controller.service.internal.StatusPage;
import org.flowverifier.metrology.InputException;

/**
 * The usual forms of {@code status}, without the command-line parser and the JSON mapper, whose start-up would take
 * most of the time. The service lays out the page. Every other form, and every failure, is left to the full command.
 */
final class QuickStatus {
    private QuickStatus() {}

    /** Returns the exit code, or nothing if it has printed nothing. */
    static OptionalInt run(List<String> words, PrintWriter out) {
        if (words.isEmpty() || !words.get(0).equals("status")) {
            return OptionalInt.empty();
        }
        List<String> options = new ArrayList<>(words.subList(1, words.size()));
        boolean isConfigsValue = words.contains("--config") && words.indexOf("--json") == words.indexOf("--config") + 1;
        boolean json = !isConfigsValue && options.remove("--json");
        Preloading.start(QuickStatus::prepareSockets);
        Optional<StatusPage> page;
        try {
            page = configFile(options)
                    .flatMap(file -> new ControlClient(Config.readService(file).stateDirectory())
                            .statusPage(new StatusPage.Format(json, Output.width(json))));
        } catch (InputException | InvalidPathException leftToTheFullCommand) {
            return OptionalInt.empty();
        }
        if (page.isEmpty()) {
            return OptionalInt.empty();
        }
        out.println(Printable.lines(page.get().text()));
        return OptionalInt.of(page.get().healthy() ? ExitCode.GOOD : ExitCode.FAULT);
    }

    /** Java takes as long to set up its sockets as the config takes to read. */
    private static void prepareSockets() {
        try {
            SocketChannel.open(StandardProtocolFamily.UNIX).close();
            Selector.open().close();
        } catch (IOException leftToTheRealConnection) {
            // That fails in the same way, and reports it.
        }
    }

    private static Optional<Path> configFile(List<String> options) {
        if (options.isEmpty()) {
            return Optional.of(ConfigOption.USUAL);
        }
        boolean named = options.size() == 2
                && options.get(0).equals("--config")
                && !options.get(1).startsWith("-");
        // A pipe can be read only once, and the full command may need it.
        return named ? Optional.of(Path.of(options.get(1))).filter(Files::isRegularFile) : Optional.empty();
    }
}
