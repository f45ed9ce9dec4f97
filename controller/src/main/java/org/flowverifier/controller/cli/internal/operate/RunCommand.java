package org.flowverifier.controller.cli.internal.operate;

import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.flowverifier.controller.cli.internal.common.ConfigOption;
import org.flowverifier.controller.cli.internal.common.ExitCode;
import org.flowverifier.controller.cli.internal.common.Interrupts;
import org.flowverifier.controller.cli.internal.text.StatusText;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.host.Systemd;
import org.flowverifier.controller.loop.Hardware;
import org.flowverifier.controller.service.Service;
import org.flowverifier.controller.service.Status;
import org.flowverifier.controller.wiring.RealHardware;
import org.flowverifier.controller.wiring.SimulatedHardware;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "run", description = "Run the service, until Ctrl-C or SIGTERM.")
public final class RunCommand implements Callable<Integer> {
    private static final long WATCH_MS = 50;

    @Mixin
    private ConfigOption configOption;

    @Option(names = "--simulate", description = "Use the simulated rig in place of the board.")
    private boolean simulate;

    @Override
    public Integer call() throws InterruptedException {
        Logger log = LoggerFactory.getLogger(RunCommand.class);
        Config config = configOption.read();
        Supplier<Hardware> hardware = simulate ? () -> SimulatedHardware.paced(config) : RealHardware.find(config);
        try (var interrupts = new Interrupts();
                var service = new Service(config, hardware)) {
            var systemd = new Systemd();
            boolean announced = false;
            while (interrupts.received().isEmpty()) {
                Status status = service.briefStatus();
                // A box with a latched fault also counts as started: a restart would clear the fault before anyone had
                // seen it.
                if (!announced && !status.state().equals("starting")) {
                    announced = true;
                    // Alerts are logged where they are raised.
                    StatusText.hostWarnings(service.status()).forEach(log::warn);
                    systemd.ready();
                }
                systemd.show(status.state()
                        + (status.fault() == null ? "" : ": " + status.fault().message()));
                systemd.feed(service.loopCycles());
                Thread.sleep(WATCH_MS);
            }
            service.beginClosing();
            systemd.stopping();
            log.info("Stopping on {}", interrupts.received().orElseThrow());
        }
        return ExitCode.GOOD;
    }
}
