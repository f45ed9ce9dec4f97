package org.flowverifier.controller.cli.internal.operate;

import java.io.IOException;
import java.io.PrintWriter;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.flowverifier.controller.ServiceException;
import org.flowverifier.controller.cli.internal.common.ConfigOption;
import org.flowverifier.controller.cli.internal.common.ExitCode;
import org.flowverifier.controller.cli.internal.common.Interrupts;
import org.flowverifier.controller.cli.internal.text.Printable;
import org.flowverifier.controller.cli.internal.text.ReadingsText;
import org.flowverifier.controller.cli.internal.text.StatusText;
import org.flowverifier.controller.config.ServiceConfig;
import org.flowverifier.controller.journal.JournalReader;
import org.flowverifier.controller.result.Request;
import org.flowverifier.controller.service.ControlClient;
import org.flowverifier.controller.service.Status;
import org.flowverifier.controller.service.internal.UnavailableStatus;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.units.Dimension;
import org.flowverifier.metrology.units.Quantity;
import org.jline.terminal.Attributes;
import org.jline.terminal.Size;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;
import org.jline.terminal.impl.DumbTerminal;
import org.jline.utils.AttributedString;
import org.jline.utils.Display;
import org.jline.utils.InfoCmp.Capability;
import org.jline.utils.NonBlockingReader;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "watch",
        description =
                "Show live values and their trends. If the output is not a terminal, print one line for each reading.")
public final class WatchCommand implements Callable<Integer> {
    private static final Size USUAL_SIZE = new Size(80, 24);

    @Option(names = "--interval", paramLabel = "TIME", description = "Default: ${DEFAULT-VALUE}.")
    private String interval = "1s";

    @Option(names = "--count", paramLabel = "N", description = "End after this many readings.")
    private long count = Long.MAX_VALUE;

    @Mixin
    private ConfigOption config;

    @Spec
    private CommandSpec command;

    private int exitCode;

    @Override
    public Integer call() throws IOException, InterruptedException {
        double intervalS = Request.option(
                        "--interval",
                        interval,
                        text -> Quantity.parse(text, Dimension.TIME).within("0.1 s", "1 h"))
                .orElseThrow();
        if (count < 1) {
            throw new InputException("--count must be 1 or more.");
        }
        ServiceConfig service = config.service();
        try (Terminal terminal = TerminalBuilder.builder()
                        .systemOutput(TerminalBuilder.SystemOutput.SysOut)
                        .provider("exec")
                        .nativeSignals(false)
                        .dumb(true)
                        .build();
                var interrupts = new Interrupts()) {
            if (terminal instanceof DumbTerminal || terminal.getStringCapability(Capability.cursor_address) == null) {
                print(service, intervalS, interrupts);
            } else {
                draw(service, intervalS, interrupts, terminal);
            }
        }
        return exitCode;
    }

    private void print(ServiceConfig service, double intervalS, Interrupts interrupts) throws InterruptedException {
        PrintWriter out = command.commandLine().getOut();
        Consumer<String> line =
                text -> out.println(Instant.now().truncatedTo(ChronoUnit.SECONDS) + "  " + Printable.line(text));
        // A pipe whose reader has gone shows only as an error of the stream.
        for (long shown = 1; interrupts.received().isEmpty() && !out.checkError(); shown++) {
            ask(
                    service,
                    status -> line.accept(StatusText.line(status)
                            + ReadingsText.flowEstimate(Objects.requireNonNull(status.live()))
                                    .map(flow -> "  flow: " + flow)
                                    .orElse("")),
                    status -> line.accept(status.id() + ": " + status.state()));
            if (shown == count) {
                return;
            }
            for (long endNs = endNs(intervalS);
                    System.nanoTime() < endNs && interrupts.received().isEmpty(); ) {
                Thread.sleep(20);
            }
        }
    }

    private void draw(ServiceConfig service, double intervalS, Interrupts interrupts, Terminal terminal)
            throws IOException {
        var screen = new WatchScreen();
        var last = new LastResult(new JournalReader(service.stateDirectory()));
        var display = new Display(terminal, true);
        Attributes before = terminal.enterRawMode();
        terminal.puts(Capability.enter_ca_mode);
        terminal.puts(Capability.cursor_invisible);
        try {
            var drawn = new Size();
            boolean going = true;
            for (long shown = 0; going && shown < count; shown++) {
                ask(service, status -> screen.show(status, last.text(status)), screen::show);
                Size told = terminal.getSize();
                Size size = told.getColumns() > 0 && told.getRows() > 0 ? told : USUAL_SIZE;
                if (!size.equals(drawn)) {
                    drawn = size;
                    display.clear();
                    display.resize(size.getRows(), size.getColumns());
                }
                display.update(
                        screen.lines(size.getColumns(), size.getRows(), intervalS).stream()
                                .map(AttributedString::new)
                                .collect(Collectors.toCollection(ArrayList::new)),
                        0);
                for (long endNs = endNs(intervalS); going && System.nanoTime() < endNs; ) {
                    int key = terminal.reader().read(50);
                    going = interrupts.received().isEmpty()
                            && key != NonBlockingReader.EOF
                            && "qQ\u0003".indexOf(key) < 0;
                }
            }
        } finally {
            terminal.puts(Capability.cursor_normal);
            terminal.puts(Capability.exit_ca_mode);
            terminal.flush();
            terminal.setAttributes(before);
        }
    }

    private void ask(ServiceConfig service, Consumer<Status> answered, Consumer<UnavailableStatus> absent) {
        try {
            Status status = new ControlClient(service.stateDirectory()).status();
            exitCode = status.isHealthy() ? ExitCode.GOOD : ExitCode.FAULT;
            answered.accept(status);
        } catch (ServiceException silence) {
            exitCode = ExitCode.FAULT;
            absent.accept(UnavailableStatus.of(service, silence, exitCode));
        }
    }

    private static long endNs(double intervalS) {
        return System.nanoTime() + (long) (1e9 * intervalS);
    }
}
