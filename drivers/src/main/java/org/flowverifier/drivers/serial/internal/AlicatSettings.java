package org.flowverifier.drivers.serial.internal;

import java.util.Optional;

/**
 * What an Alicat says of itself, in its own spelling. Each is absent where its firmware cannot tell.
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
