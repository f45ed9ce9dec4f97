package org.flowverifier.controller.mfc.internal;

import java.util.Optional;
import org.flowverifier.controller.config.internal.BusSettings;
import org.flowverifier.controller.config.internal.Section;

/**
 * The settings of an MFC whose address on its line is a number from 1 up.
 *
 * @param anyAddress the highest number, which reaches any unit. It is the default
 */
public record NumberedUnit(String addressKey, int address, int anyAddress, Optional<String> gasLabel)
        implements BusSettings {
    public static NumberedUnit read(Section section, String addressKey, int anyAddress) {
        return new NumberedUnit(
                addressKey,
                (int) section.integer(addressKey, anyAddress, 1, anyAddress),
                anyAddress,
                BusSettings.readGasLabel(section));
    }

    @Override
    public Optional<String> ownAddress() {
        return address == anyAddress ? Optional.empty() : Optional.of(Integer.toString(address));
    }
}
