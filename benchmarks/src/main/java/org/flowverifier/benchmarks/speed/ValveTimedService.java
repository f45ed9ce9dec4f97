package org.flowverifier.benchmarks.speed;

import com.pi4j.Pi4J;
import com.pi4j.context.Context;
import com.pi4j.io.gpio.digital.DigitalOutput;
import com.pi4j.io.gpio.digital.DigitalOutputBase;
import com.pi4j.io.gpio.digital.DigitalOutputConfig;
import com.pi4j.io.gpio.digital.DigitalOutputProviderBase;
import com.pi4j.io.gpio.digital.DigitalState;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.service.Service;
import org.flowverifier.controller.wiring.SimulatedHardware;
import org.flowverifier.drivers.Providers;

/** The service on the host's clock. It prints a line when the first valve's pin goes high, and when the last goes low. */
public final class ValveTimedService {
    static final String OPEN = "valves open";

    /** Each marker is followed by the monotonic time, which on Linux is the same in every process. */
    static final String SHUT = "valves shut ";

    private static final Set<Integer> VALVE_PINS = Set.of(16, 22, 23, 24, 25, 26);

    private ValveTimedService() {}

    /** Takes the config's path, and runs until it is killed. */
    public static void main(String[] arguments) throws InterruptedException {
        Config config = Config.read(Path.of(arguments[0]));
        BlockingQueue<Long> changes = new LinkedBlockingQueue<>();
        var service = new Service(
                config, () -> SimulatedHardware.onHostTime(config, chips -> timed(chips, changes), Runnable::run));
        try (service) {
            for (boolean open = true; ; open = !open) {
                long timeNs = changes.take();
                System.out.println(open ? OPEN : SHUT + timeNs);
            }
        }
    }

    private static Providers timed(Providers emulated, BlockingQueue<Long> changes) {
        Context pins =
                Pi4J.newContextBuilder().noAutoDetect().add(emulated.outputs()).build();
        Set<Integer> high = ConcurrentHashMap.newKeySet();
        return new Providers(emulated.spi(), emulated.inputs(), new DigitalOutputProviderBase("timed-outputs") {
            @Override
            public DigitalOutput create(DigitalOutputConfig pin) {
                DigitalOutput inner = pins.create(pin);
                return new DigitalOutputBase(this, pin) {
                    @Override
                    public DigitalOutput state(DigitalState next) {
                        inner.state(next);
                        super.state(next);
                        if (VALVE_PINS.contains(pin.address())
                                && (next.isHigh()
                                        ? high.add(pin.address()) && high.size() == 1
                                        : high.remove(pin.address()) && high.isEmpty())) {
                            changes.add(System.nanoTime());
                        }
                        return this;
                    }
                };
            }
        });
    }
}
