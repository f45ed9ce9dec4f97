package org.flowverifier.benchmarks.speed;

import java.nio.file.Path;
import java.util.Optional;
import org.flowverifier.controller.cli.internal.common.Output;
import org.flowverifier.controller.cli.internal.operate.RunCommand;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.service.Service;
import org.flowverifier.controller.wiring.SimulatedHardware;

/** The service on the host's clock, with its loop metered. Each second it prints the meter's totals. */
public final class BenchService {
    static final String LINE = "meter";

    private static final long WATCH_MS = RunCommand.WATCH_PERIOD.toMillis();
    private static final long WATCHES_PER_LINE = 1000 / WATCH_MS;

    private BenchService() {}

    /** Takes the config's path, and runs until it is killed. */
    public static void main(String[] arguments) throws InterruptedException {
        Config config = Config.read(Path.of(arguments[0]));
        var meter = new ThreadMeter();
        var bus = new MeteredBus(meter);
        try (var service = new Service(
                config,
                () -> SimulatedHardware.onHostTime(config, bus::around, bus::emulate),
                Optional.of(Output::statusPage))) {
            while (true) {
                // As the command "run" does, for systemd.
                for (long i = 0; i < WATCHES_PER_LINE; i++) {
                    var unused = service.briefStatus();
                    Thread.sleep(WATCH_MS);
                }
                System.out.println(LINE + " " + System.nanoTime() + " " + meter.bytes() + " " + meter.pausedNs());
            }
        }
    }
}
