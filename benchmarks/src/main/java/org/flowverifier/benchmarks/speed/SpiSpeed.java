package org.flowverifier.benchmarks.speed;

import com.pi4j.Pi4J;
import com.pi4j.context.Context;
import com.pi4j.io.spi.Spi;
import com.pi4j.io.spi.SpiBus;
import com.pi4j.io.spi.SpiChipSelect;
import com.pi4j.io.spi.SpiMode;
import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.flowverifier.controller.Json;
import org.flowverifier.drivers.Providers;
import org.flowverifier.drivers.internal.ProviderChoice;
import org.flowverifier.metrology.Words;

/** The built-in SPI provider beside Pi4J's, in one JVM with the service's flags, on a device that answers at once. */
final class SpiSpeed {
    private static final int ROUNDS = 40;
    private static final int WARM_UP_ROUNDS = 10;
    private static final int TRANSFERS = 5000;

    /** The median time of a transfer over the rounds, and the most that a transfer allocated in any round. */
    record Cost(double timeUs, double bytes) {}

    record Costs(Cost builtIn, Cost pi4j) {}

    private SpiSpeed() {}

    static List<Figure> measure(Workbench bench) throws IOException {
        Path library = bench.scratch().resolve("instant_spidev.so");
        var unused = bench.start(
                        "cc",
                        "-O2",
                        "-shared",
                        "-fPIC",
                        "-o",
                        library,
                        bench.root().resolve("benchmarks/instant_spidev.c"))
                .awaitOutput();
        List<String> printed = bench.startAsService(List.of("env", "LD_PRELOAD=" + library), List.of(), SpiSpeed.class)
                .awaitOutput()
                .lines()
                .toList();
        Costs costs = Json.read(printed.get(printed.size() - 1), Costs.class);
        return List.of(
                Figure.atMost(
                        "One SPI transfer, " + Words.digits(costs.builtIn.timeUs, 2) + " µs",
                        costs.builtIn.timeUs / costs.pi4j.timeUs,
                        "times",
                        0.25,
                        "Pi4J's provider: " + Words.digits(costs.pi4j.timeUs, 2) + " µs"),
                Figure.atMost(
                        "Allocation by one SPI transfer",
                        costs.builtIn.bytes,
                        "bytes",
                        0,
                        "Pi4J's provider: " + Math.round(costs.pi4j.bytes) + " bytes"));
    }

    public static void main(String[] arguments) {
        var builtIn = new Meter(ProviderChoice.Source.BUILT_IN);
        var pi4j = new Meter(ProviderChoice.Source.PI4J);
        for (int round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
            builtIn.round(round >= 0);
            pi4j.round(round >= 0);
        }
        System.out.println(Json.write(new Costs(builtIn.cost(), pi4j.cost())));
    }

    private static final class Meter {
        private final ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        private final DescriptiveStatistics timesUs = new DescriptiveStatistics();
        private final DescriptiveStatistics bytes = new DescriptiveStatistics();
        /** As long as the frame that reads a converter's result. */
        private final byte[] sent = new byte[7];

        private final byte[] received = new byte[sent.length];
        private final Spi spi;

        Meter(ProviderChoice.Source source) {
            Context bus = Pi4J.newContextBuilder()
                    .noAutoDetect()
                    .add(Providers.raspberryPi(new ProviderChoice(source, ProviderChoice.Source.BUILT_IN))
                            .spi()
                            .get())
                    .build();
            spi = bus.create(Spi.newConfigBuilder(bus)
                    .id("spi")
                    .bus(SpiBus.BUS_0)
                    .chipSelect(SpiChipSelect.CS_0)
                    .mode(SpiMode.MODE_1)
                    .baud(2_000_000)
                    .build());
        }

        void round(boolean counted) {
            long startBytes = threads.getCurrentThreadAllocatedBytes();
            long startNs = System.nanoTime();
            for (int i = 0; i < TRANSFERS; i++) {
                sent[0]++;
                if (spi.transfer(sent, 0, received, 0, sent.length) != sent.length || received[0] != sent[0]) {
                    throw new IllegalStateException("A transfer did not come back");
                }
            }
            long tookNs = System.nanoTime() - startNs;
            long allocatedBytes = threads.getCurrentThreadAllocatedBytes() - startBytes;
            if (counted) {
                timesUs.addValue(tookNs / 1e3 / TRANSFERS);
                bytes.addValue((double) allocatedBytes / TRANSFERS);
            }
        }

        Cost cost() {
            return new Cost(timesUs.getPercentile(50), bytes.getMax());
        }
    }
}
