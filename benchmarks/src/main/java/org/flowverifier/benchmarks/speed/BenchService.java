package org.flowverifier.benchmarks.speed;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.service.Service;
import org.flowverifier.controller.wiring.SimulatedHardware;
import org.flowverifier.metrology.Words;

/** The service on the host's clock, with its allocation metered. It prints a line for each span of a fill. */
public final class BenchService {
    static final String LINE = "allocated";

    private static final long SPAN_MS = 2000;

    private record Count(long ownBytes, long pi4jBytes, long transfers, long cycles, String stage) {}

    private BenchService() {}

    /** Takes the config's path, and runs until it is killed. */
    public static void main(String[] arguments) throws InterruptedException {
        Config config = Config.read(Path.of(arguments[0]));
        var bus = new MeteredBus();
        try (var service = new Service(config, () -> SimulatedHardware.onHostTime(config, bus::around, bus::emulate))) {
            long loop = Thread.getAllStackTraces().keySet().stream()
                    .filter(thread -> thread.getName().equals("control-loop"))
                    .findAny()
                    .orElseThrow()
                    .getId();
            for (Count last = count(service, bus, loop); ; ) {
                Thread.sleep(SPAN_MS);
                Count next = count(service, bus, loop);
                if (last.stage.equals("fill") && next.stage.equals("fill")) {
                    System.out.println(Words.format(
                            "%s %d %d %d %d",
                            LINE,
                            next.ownBytes - last.ownBytes,
                            next.pi4jBytes - last.pi4jBytes,
                            next.transfers - last.transfers,
                            next.cycles - last.cycles));
                }
                last = next;
            }
        }
    }

    /** Sampled while the loop is outside the bus, where its total and the meter's agree. */
    private static Count count(Service service, MeteredBus bus, long loop) {
        var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        String stage = Objects.requireNonNull(service.status().live()).stage();
        while (true) {
            long left = bus.left.get();
            long all = threads.getThreadAllocatedBytes(loop);
            var count = new Count(
                    all - bus.pi4jBytes.get() - bus.otherBytes.get(),
                    bus.pi4jBytes.get(),
                    bus.transfers.get(),
                    service.loopCycles(),
                    stage);
            if (bus.entered.get() == left) {
                return count;
            }
            LockSupport.parkNanos(TimeUnit.MICROSECONDS.toNanos(50));
        }
    }
}
