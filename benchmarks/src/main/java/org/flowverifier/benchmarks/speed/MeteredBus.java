package org.flowverifier.benchmarks.speed;

import com.pi4j.Pi4J;
import com.pi4j.context.Context;
import com.pi4j.io.gpio.digital.DigitalOutput;
import com.pi4j.io.gpio.digital.DigitalOutputBase;
import com.pi4j.io.gpio.digital.DigitalOutputConfig;
import com.pi4j.io.gpio.digital.DigitalOutputProviderBase;
import com.pi4j.io.gpio.digital.DigitalState;
import com.pi4j.io.spi.Spi;
import com.pi4j.io.spi.SpiConfig;
import com.pi4j.io.spi.SpiProvider;
import com.pi4j.io.spi.SpiProviderBase;
import com.pi4j.plugin.linuxfs.provider.spi.LinuxFsSpi;
import com.pi4j.plugin.linuxfs.provider.spi.LinuxFsSpiProviderImpl;
import com.pi4j.provider.Provider;
import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.concurrent.atomic.AtomicLong;
import org.flowverifier.drivers.Providers;

/**
 * Stands between the drivers and the emulators, and counts what is allocated beyond it. Each frame also goes through Pi4J's real
 * SPI code, up to an ioctl on standard input that fails, so the collector has a board's garbage to deal with.
 */
final class MeteredBus {
    private final ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    final AtomicLong transfers = new AtomicLong();
    final AtomicLong pi4jBytes = new AtomicLong();
    /** The bytes allocated by the emulators and by Pi4J's output pins. */
    final AtomicLong otherBytes = new AtomicLong();
    /** Calls begun and ended. While they differ, some bytes beyond the drivers have not been counted yet. */
    final AtomicLong entered = new AtomicLong();

    final AtomicLong left = new AtomicLong();

    void emulate(Runnable work) {
        long before = enter();
        work.run();
        leave(before);
    }

    /** Returns what this thread has allocated so far. */
    private long enter() {
        entered.incrementAndGet();
        return threads.getCurrentThreadAllocatedBytes();
    }

    private void leave(long sinceBytes) {
        otherBytes.addAndGet(threads.getCurrentThreadAllocatedBytes() - sinceBytes);
        left.incrementAndGet();
    }

    Providers around(Providers emulated) {
        Context pins = context(emulated.outputs());
        return new Providers(
                () -> spi(context(emulated.spi().get())),
                emulated.inputs(),
                new DigitalOutputProviderBase("metered-outputs") {
                    @Override
                    public DigitalOutput create(DigitalOutputConfig pin) {
                        DigitalOutput inner = pins.create(pin);
                        return new DigitalOutputBase(this, pin) {
                            @Override
                            public DigitalOutput state(DigitalState next) {
                                long before = enter();
                                inner.state(next);
                                super.state(next);
                                leave(before);
                                return this;
                            }
                        };
                    }
                });
    }

    private SpiProvider spi(Context bus) {
        return new SpiProviderBase("metered-spi") {
            @Override
            public Spi create(SpiConfig device) {
                Spi inner = bus.create(device);
                return new LinuxFsSpi(new LinuxFsSpiProviderImpl(), device) {
                    @Override
                    public int transfer(byte[] sent, int sentOffset, byte[] received, int receivedOffset, int length) {
                        long before = enter();
                        super.transfer(sent, sentOffset, received, receivedOffset, length);
                        long between = threads.getCurrentThreadAllocatedBytes();
                        int count = inner.transfer(sent, sentOffset, received, receivedOffset, length);
                        pi4jBytes.addAndGet(between - before);
                        transfers.incrementAndGet();
                        leave(between);
                        return count;
                    }
                };
            }
        };
    }

    private static Context context(Provider<?, ?, ?> provider) {
        return Pi4J.newContextBuilder().noAutoDetect().add(provider).build();
    }
}
