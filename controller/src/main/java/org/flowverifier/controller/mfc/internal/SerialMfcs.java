package org.flowverifier.controller.mfc.internal;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.flowverifier.controller.config.MfcConfig;
import org.flowverifier.controller.loop.Hardware;
import org.flowverifier.drivers.serial.Alicat;
import org.flowverifier.drivers.serial.SerialLine;

/** The MFCs that the box sets over a serial line. */
public final class SerialMfcs {
    /** An alert's code, before the MFC's name. */
    public static final String NOT_ZERO_ALERT = "mfc-not-zero-";

    /** Short, since the service's start and systemd's stop both wait for it. */
    private static final Duration RETRYING = Duration.ofMillis(500);

    private SerialMfcs() {}

    /** Sets each to zero, all ports at once. Gives a complaint by the name of each that may not be at zero. */
    public static Map<String, String> zero(List<MfcConfig> mfcs, Function<Hardware.SerialMfc, SerialLine> lines) {
        Map<String, String> complaints = new ConcurrentSkipListMap<>();
        mfcs.stream()
                .filter(mfc -> mfc.port().isPresent())
                .collect(Collectors.groupingBy(mfc -> mfc.port().orElseThrow().name()))
                .values()
                .stream()
                .map(onOnePort -> CompletableFuture.runAsync(
                        () -> onOnePort.forEach(
                                mfc -> zero(mfc, lines).ifPresent(complaint -> complaints.put(mfc.name(), complaint))),
                        task -> new Thread(task, "mfc-zero").start()))
                .toList()
                .forEach(CompletableFuture::join);
        return complaints;
    }

    private static Optional<String> zero(MfcConfig mfc, Function<Hardware.SerialMfc, SerialLine> lines) {
        MfcConfig.Port port = mfc.port().orElseThrow();
        try (SerialLine line = lines.apply(new Hardware.SerialMfc(
                port.name(), port.baud(), port.unit(), mfc.gas(), mfc.fullScale(), mfc.fullScaleMolPerS()))) {
            new Alicat(line, port.unit(), mfc.fullScale(), RETRYING).set(0);
            return Optional.empty();
        } catch (RuntimeException failure) {
            return Optional.of(
                    "The MFC " + mfc.name() + " may not be at zero: set it by hand. " + failure.getMessage());
        }
    }
}
