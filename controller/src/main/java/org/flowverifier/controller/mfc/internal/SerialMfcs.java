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
import org.flowverifier.controller.mfc.Setpoints;
import org.flowverifier.drivers.serial.SerialLine;

/** The MFCs that the box sets over a serial line. */
public final class SerialMfcs {
    /** The start of the code of the alert that an MFC may not be at zero. The MFC's name follows it. */
    public static final String NOT_ZERO_ALERT = "mfc-not-zero-";

    /** Short, since the service's start and systemd's stop both wait for it. */
    private static final Duration ZERO_TIMEOUT = Duration.ofMillis(500);

    private SerialMfcs() {}

    /** Opens the line to an MFC that has a port, for a calibration. */
    public static Setpoints open(MfcConfig mfc, Hardware hardware) {
        return open(mfc, hardware::serialLine, SerialSetpoints.USUAL_TIMEOUT);
    }

    /**
     * Sets each MFC to zero. Different ports are served in parallel, and the MFCs on one port in turn.
     *
     * @return an error message for each MFC that may not be at zero, by the MFC's name
     */
    public static Map<String, String> zero(List<MfcConfig> mfcs, Function<Hardware.SerialMfc, SerialLine> lines) {
        Map<String, String> errors = new ConcurrentSkipListMap<>();
        mfcs.stream()
                .filter(mfc -> mfc.port().isPresent())
                .collect(Collectors.groupingBy(mfc -> mfc.port().orElseThrow().name()))
                .values()
                .stream()
                .map(onOnePort -> CompletableFuture.runAsync(
                        () -> onOnePort.forEach(
                                mfc -> zero(mfc, lines).ifPresent(error -> errors.put(mfc.name(), error))),
                        task -> new Thread(task, "mfc-zero").start()))
                .toList()
                .forEach(CompletableFuture::join);
        return errors;
    }

    private static Setpoints open(MfcConfig mfc, Function<Hardware.SerialMfc, SerialLine> lines, Duration timeout) {
        return new SerialSetpoints(MfcMake.named(mfc.source()), mfc, lines.apply(Hardware.SerialMfc.of(mfc)), timeout);
    }

    private static Optional<String> zero(MfcConfig mfc, Function<Hardware.SerialMfc, SerialLine> lines) {
        try (Setpoints setpoints = open(mfc, lines, ZERO_TIMEOUT)) {
            setpoints.set(0);
            return Optional.empty();
        } catch (RuntimeException failure) {
            return Optional.of(
                    "The MFC " + mfc.name() + " may not be at zero: set it by hand. " + failure.getMessage());
        }
    }
}
