package org.flowverifier.drivers.serial.internal;

import java.util.Optional;

/**
 * The settings that an Alicat reports, in its own spelling. Each is empty if the firmware cannot report it.
 *
 * @param setpointUnit such as SCCM or NLPM
 */
public record AlicatSettings(
        Optional<String> setpointUnit,
        Optional<Amount> fullScale,
        Optional<Amount> referenceTemperature,
        Optional<Amount> referencePressure) {
    public record Amount(double value, String unit) {}
}
