package org.flowverifier.controller.cli.internal.operate;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.flowverifier.controller.ServiceException;
import org.flowverifier.controller.cli.internal.common.ConfigOption;
import org.flowverifier.controller.cli.internal.common.ErrorReporter;
import org.flowverifier.controller.cli.internal.common.ExitCode;
import org.flowverifier.controller.cli.internal.common.Interrupts;
import org.flowverifier.controller.cli.internal.common.Output;
import org.flowverifier.controller.cli.internal.text.StatusText;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.host.Systemd;
import org.flowverifier.controller.host.internal.JournalStream;
import org.flowverifier.controller.host.internal.LogCopy;
import org.flowverifier.controller.host.internal.RuntimeDirectory;
import org.flowverifier.controller.internal.StateOwner;
import org.flowverifier.controller.loop.Hardware;
import org.flowverifier.controller.service.Service;
import org.flowverifier.controller.service.Status;
import org.flowverifier.controller.service.internal.Lifecycle;
import org.flowverifier.controller.wiring.RealHardware;
import org.flowverifier.controller.wiring.SimulatedHardware;
import org.flowverifier.metrology.InputException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "run", description = "Run the service, until Ctrl-C or SIGTERM.")
public final class RunCommand implements Callable<Integer> {
    /** How often the state is read for systemd. A signal ends the wait at once. */
    public static final Duration WATCH_PERIOD = Duration.ofMillis(500);

    private static final Duration STARTING_WATCH_PERIOD = Duration.ofMillis(50);

    @Mixin
    private ConfigOption configOption;

    @Option(names = "--simulate", description = "Use the simulated rig in place of the board.")
    private boolean simulate;

    @Spec
    private CommandSpec command;

    private final Optional<RuntimeDirectory> runtime = RuntimeDirectory.ofThisProcess();
    private boolean announced;

    @Override
    public Integer call() throws InterruptedException {
        try {
            runtime.ifPresent(directory -> new LogCopy(directory).start());
            serve();
            return ExitCode.GOOD;
        } catch (RuntimeException | Error failure) {
            return report(failure);
        }
    }

    /** Puts the cause where {@code status} and {@code journalctl -p err} find it, and returns the exit code. */
    private int report(Throwable failure) {
        var said = new StringWriter();
        int exitCode =
                new ErrorReporter(command.commandLine().getOut(), new PrintWriter(said, true), false).report(failure);
        String cause = said.toString()
                .replaceFirst("^flowverifier: ", "")
                .replaceAll("\\s*\\R\\s*", " ")
                .strip();
        String event = announced ? Lifecycle.CRASH : Lifecycle.START_FAILED;

        try {
            new Lifecycle(configOption.service().stateDirectory()).recordFailure(event, cause);
        } catch (InputException unknownDirectory) {
            failure.addSuppressed(unknownDirectory);
        }
        runtime.ifPresent(directory -> directory.writeFailure(cause));
        if (runtime.isPresent() || JournalStream.isStandardError()) {
            LoggerFactory.getLogger(RunCommand.class)
                    .error("The service failed{}. {}", announced ? "" : " to start", cause);
        } else {
            command.commandLine().getErr().print(said);
        }
        return exitCode;
    }

    private void serve() throws InterruptedException {
        Logger log = LoggerFactory.getLogger(RunCommand.class);
        Config config = configOption.read();
        StateOwner.refusalToRun(config.service().stateDirectory()).ifPresent(refusal -> {
            throw new ServiceException(refusal);
        });
        Supplier<Hardware> hardware = simulate ? () -> SimulatedHardware.paced(config) : RealHardware.find(config);
        try (var interrupts = new Interrupts();
                var service = new Service(config, hardware, Optional.of(Output::statusPage))) {
            var systemd = new Systemd();

            while (!interrupts.await(announced ? WATCH_PERIOD : STARTING_WATCH_PERIOD)) {
                Status status = service.briefStatus();
                // A box with a latched fault also counts as started: a restart would clear the fault before anyone had
                // seen it.
                if (!announced && !status.state().equals("starting")) {
                    announced = true;
                    // Alerts are logged where they are raised.
                    StatusText.hostWarnings(service.status()).forEach(log::warn);
                    runtime.ifPresent(RuntimeDirectory::clear);
                    systemd.ready();
                }
                systemd.show(status.state()
                        + (status.fault() == null ? "" : ": " + status.fault().message()));
                systemd.feed(service.loopCycles());
            }
            service.beginClosing();
            systemd.stopping();
            log.info("Stopping on {}", interrupts.received().orElseThrow());
        }
    }
}
